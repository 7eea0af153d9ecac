// What one reader gets in a page of posts: the line at their first unread post, polls, and buttons.

import { canReply, canVote } from '../access/policies.js';
import { can } from '../access/viewer.js';
import { found } from '../base/refusal.js';
import { marksOn, type PostMarks } from '../models/following/post-marks.js';
import { visibleParticipants } from '../models/participants/participants.js';
import { isClosed, ownVotes } from '../models/polls/reading.js';
import { withParts } from '../models/posts/details.js';
import { findPost } from '../models/posts/reading.js';
import type { Thread } from '../models/threads/summary.js';
import type { Context } from '../web/context.js';
import { actionsOn } from '../web/post-actions.js';
import { fillSlots, renderPart, sharedPartials, type Fillings } from '../web/views.js';
import { renderPosts, type PostFacts } from './thread-posts.js';

const [POST_ID, THREAD_ID] = ['#post#', '#thread#'];

interface Reading {
  thread: Thread;
  mayReply: boolean;
  marks: PostMarks;
  firstUnreadId?: number;
}

function buttonMaker(
  context: Context,
  { thread, mayReply, marks }: Reading,
): (post: PostFacts) => string {
  const partial = sharedPartials(context);
  if (!context.viewer.member) {
    const link = can(context.viewer, 'posts.report')
      ? partial('threads/report-link', { postId: POST_ID })
      : '';
    return ({ id }) => link.replace(POST_ID, String(id));
  }
  // Most posts of a page get the same buttons.
  const piecesByActions = new Map<string, string[]>();
  return (post) => {
    const actions = actionsOn(context.viewer, thread, post, { mayReply, marks });
    if (actions.length === 0) return '';
    const { editVersion } = post;
    const key = actions.join() + (editVersion ?? '');
    const pieces =
      piecesByActions.get(key) ??
      partial('threads/post-actions', {
        actions,
        editVersion,
        postId: POST_ID,
        threadId: THREAD_ID,
      })
        .replace(THREAD_ID, String(thread.id))
        .split(POST_ID);
    piecesByActions.set(key, pieces);
    return pieces.join(String(post.id));
  };
}

/** For the slots in `threads/posts.njk`. */
export async function slotsOf(
  context: Context,
  posts: PostFacts[],
  reading: Reading,
): Promise<Fillings> {
  const { forum, viewer } = context;
  const { thread, mayReply, firstUnreadId } = reading;
  const votes = await ownVotes(
    forum.db.read,
    viewer,
    posts.flatMap(({ poll }) => poll ?? []),
  );
  const buttonsOf = buttonMaker(context, reading);
  const byId = new Map(posts.map((post) => [post.id, post]));
  return {
    unreadLine: (id) =>
      id === firstUnreadId ? sharedPartials(context)('threads/unread-line') : '',
    buttons: (id) => buttonsOf(found(byId.get(id))),
    poll(id) {
      const post = found(byId.get(id));
      const poll = found(post.poll);
      const hasClosed = thread.locked || isClosed(poll, forum.now());
      const mayVote = !hasClosed && canVote(viewer, thread, post);
      return renderPart(context, 'threads/poll', {
        thread,
        poll,
        votes,
        hasClosed,
        mayVote,
        mayReply,
      });
    },
  };
}

/** One post, for a script that has just changed it. */
export async function articleOf(context: Context, postId: number): Promise<string> {
  const { forum, viewer } = context;
  const db = forum.db.read;
  const { thread, ...post } = await findPost(db, viewer, postId);
  const page = { items: await withParts(forum, viewer, [post]), page: 1, pages: 1, total: 1 };
  const { items, html } = await renderPosts(context, { ...thread, hasNotes: null }, page);
  const mayReply = canReply(viewer, thread, await visibleParticipants(db, viewer, thread));
  const slots = await slotsOf(context, items, {
    thread,
    mayReply,
    marks: await marksOn(db, viewer, items),
  });
  return String(fillSlots(html, slots));
}
