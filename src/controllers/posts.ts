import { say } from '../base/message.js';
import { invalid, notFound, Refusal } from '../base/refusal.js';
import { quotation } from '../content/post-markup.js';
import { editPath } from '../models/drafts/places.js';
import { id, parse } from '../models/forms/fields.js';
import { pagedWithoutTotal } from '../models/paging/pages.js';
import { visibleParticipants } from '../models/participants/participants.js';
import { pollIn } from '../models/polls/form.js';
import { pollsOf } from '../models/polls/reading.js';
import { vote, voteForm } from '../models/polls/voting.js';
import { bookmarkedPosts } from '../models/posts/bookmarks.js';
import { withDetails } from '../models/posts/details.js';
import { editForm, editPost, findEditablePost } from '../models/posts/editing.js';
import { replyForm } from '../models/posts/forms.js';
import { historyOf } from '../models/posts/history.js';
import { likersOf } from '../models/posts/likers.js';
import { setLike } from '../models/posts/likes.js';
import { demandReply, reply } from '../models/posts/posting.js';
import { findPost } from '../models/posts/reading.js';
import { findThreadOrMergeTarget } from '../models/threads/reading.js';
import type { Thread } from '../models/threads/summary.js';
import type { Context, Controller } from '../web/context.js';
import { changedIn, isInPlace, returnPathOr } from '../web/params.js';
import { threadPath } from '../web/paths.js';
import {
  json,
  page,
  redirect,
  sameForm,
  secretPage,
  type ControllerResult,
} from '../web/results.js';
import { appendText, editorData, postFormHandler, replyData } from './post-forms.js';
import { redirectToPost } from './post-redirect.js';
import { articleOf } from './post-slots.js';

async function quotationOf(
  { forum, viewer }: Context,
  thread: Thread,
  asked: unknown,
): Promise<string> {
  const postId = id().safeParse(asked).data;
  if (!postId) return '';
  const post = await findPost(forum.db.read, viewer, postId);
  if (post.threadId !== thread.id) throw notFound();
  const t = viewer.t;
  return quotation(
    t('{name} wrote:', { name: post.author?.displayName ?? t('Former member') }),
    postId,
    post.body,
  );
}

/** A mailed link also names the thread, where it leads if the post has gone. */
export const show: Controller = async (context) => {
  const threadId = id().safeParse(context.query.thread).data;
  try {
    return await redirectToPost(context, context.pathId());
  } catch (error) {
    if (!(error instanceof Refusal) || !threadId) throw error;
    const thread = await findThreadOrMergeTarget(context.forum.db.read, context.viewer, threadId);
    return redirect(context.viewer.member ? `/threads/${thread.id}/unread` : threadPath(thread));
  }
};

export const compose: Controller = async (context) => {
  const { forum, viewer, pathId, request, query } = context;
  const thread = await findThreadOrMergeTarget(forum.db.read, viewer, pathId());
  // A reply that was refused comes back in its form even if the thread has closed meanwhile.
  if (request.method !== 'POST') await demandReply(forum.db.read, viewer, thread);
  return page('posts/new', {
    thread,
    participants: await visibleParticipants(forum.db.read, viewer, thread),
    quotation: await quotationOf(context, thread, query.quote),
    ...(await replyData(context, thread)),
  });
};

/** Quote and Reply on a post send the same form, and get it back with more in it. */
export const create = postFormHandler(async (context, formKey) => {
  const { forum, viewer, pathId, body } = context;
  if (body.quote) {
    const thread = await findThreadOrMergeTarget(forum.db.read, viewer, pathId());
    appendText(context, await quotationOf(context, thread, body.quote));
  } else if (body.replyTo) body.replyToId = body.replyTo;
  else return reply(forum, viewer, pathId(), parse(replyForm, body), formKey);
  return sameForm({});
});

export const edit: Controller = async (context) => {
  const { forum, viewer, pathId } = context;
  const [post] = await withDetails(forum, viewer, [
    await findEditablePost(forum.db.read, viewer, pathId()),
  ]);
  return page('posts/edit', { post, ...(await editorData(context, editPath(pathId()))) });
};

export const update = postFormHandler(async (context) => {
  const { forum, viewer, pathId, body } = context;
  const stored = (await pollsOf(forum.db.read, [pathId()])).get(pathId());
  const changed = changedIn(context, body);
  const isPollChanged = Object.keys(changed).some((name) => /poll/i.test(name));
  const poll = isPollChanged ? pollIn(body, viewer.locale.timeZone, stored) : undefined;
  await editPost(forum, viewer, pathId(), parse(editForm, { ...changed, seen: body.seen, poll }));
  return pathId();
});

export const history: Controller = async ({ forum, viewer, pathId, pageNumber }) =>
  page('posts/history', await historyOf(forum, viewer, pathId(), pageNumber));

export const likes: Controller = async ({ forum, viewer, pathId, pageNumber }) => {
  const db = forum.db.read;
  const post = await findPost(db, viewer, pathId());
  const likers = await pagedWithoutTotal(pageNumber, (window) => likersOf(db, post.id, window));
  return page('posts/likes', { post, likers });
};

/** A script gets the post as it now is, and anyone else is led back to it. */
async function afterAction(context: Context, postId: number): Promise<ControllerResult> {
  if (isInPlace(context)) return json({ html: await articleOf(context, postId) });
  return context.body.next ? redirect(returnPathOr(context, '/')) : redirectToPost(context, postId);
}

/** Likes a post, bookmarks it, marks it as the answer, or takes one of those back. */
export function set(model: typeof setLike, value: boolean): Controller {
  return async (context) => {
    await model(context.forum, context.viewer, context.pathId(), value);
    return afterAction(context, context.pathId());
  };
}

export const castVote: Controller = async (context) => {
  const { forum, viewer, pathId, query, body } = context;
  const input = parse(voteForm, {
    postId: query.postId,
    optionIds: body.withdraw ? [] : [body.optionIds ?? []].flat(),
  });
  if (!body.withdraw && input.optionIds.length === 0)
    throw invalid({ optionIds: say('Choose an option first.') });
  return afterAction(context, await vote(forum, viewer, pathId(), input));
};

export const bookmarks: Controller = async ({ forum, viewer, pageNumber }) =>
  secretPage('posts/bookmarks', {
    posts: await pagedWithoutTotal(pageNumber, (window) => bookmarkedPosts(forum, viewer, window)),
  });
