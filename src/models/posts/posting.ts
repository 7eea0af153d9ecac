import { z } from 'zod';
import { canReply, canStartThread } from '../../access/policies.js';
import { can, demand, memberOf, type Viewer } from '../../access/viewer.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import { digest, randomToken } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { forbidden, invalid } from '../../base/refusal.js';
import { after, MINUTE } from '../../base/time.js';
import { imageIdsIn } from '../../content/embeds.js';
import type { Reader, Transaction } from '../../db/database.js';
import { insertRows } from '../../db/rows.js';
import { p, select } from '../../db/select.js';
import { visibleAttachments } from '../attachments/reading.js';
import { attach } from '../attachments/storing.js';
import { recordEvent } from '../events/events.js';
import { watchAsWriter } from '../following/watching.js';
import { idempotently } from '../forms/idempotency.js';
import type { Forum } from '../forum.js';
import { demandConfirmed } from '../members/confirmed.js';
import { isOnProbation, reviewNewcomers } from '../members/newcomers.js';
import { isBlockedByEveryone } from '../participants/blocks.js';
import { participantsOf } from '../participants/participants.js';
import { addPoll } from '../polls/storing.js';
import { consumeRateLimit } from '../rate-limits.js';
import { indexPosts } from '../search-index/entries.js';
import { limitNewcomer } from '../spam/newcomer-limits.js';
import { screen } from '../spam/screening.js';
import { findThreadOrMergeTarget } from '../threads/reading.js';
import { refreshThreads } from '../threads/in-steps.js';
import { addToSummary, type Thread } from '../threads/summary.js';
import { tagging } from '../threads/tags.js';
import { CHOOSE_CATEGORY, replyForm, textOr, threadForm, type PostInput } from './forms.js';
import { reasonToHold } from './holding.js';
import { renderTyped } from './rendering.js';
import { enforceSlowMode } from './slow-mode.js';

/** How long the same form or mail counts as sent twice. Unlike the router's record of it, this commits with the post. */
const REPEAT_WINDOW = 10 * MINUTE;

/** Adds a post to the thread that `place` gives, unless this submission has made one already. */
export async function addPost(
  forum: Forum,
  viewer: Viewer,
  { body, attachmentIds = [], replyToId, poll, title, tags = [] }: PostInput,
  identity: unknown[],
  place: (tx: Transaction) => Promise<Thread>,
): Promise<number> {
  demandConfirmed(forum, viewer);
  const authorId = memberOf(viewer).id;
  const submission = digest(JSON.stringify(identity));
  // Not only those that wait for a post, since the same form may have been sent already.
  const files = body ? [] : await visibleAttachments(forum.db.read, viewer, attachmentIds);
  const rendered = await renderTyped(forum, textOr(body, files));
  const screening = await screen(forum, viewer, {
    html: rendered.html,
    labels: [title, ...tags, poll?.question, ...(poll?.options ?? [])],
  });
  return forum.db.write((tx) =>
    idempotently(forum, tx, viewer, async () => {
      const [earlier] = await tx.rows(select({ id: p.id })`FROM ${p}
        WHERE ${p.submission} = ${submission} AND ${p.authorId} = ${authorId}
          AND ${p.removalId} IS NULL AND ${p.createdAt} > ${after(forum.now(), -REPEAT_WINDOW)}`);
      if (earlier) return earlier.id;
      if (!can(viewer, 'posts.moderate')) await consumeRateLimit(forum, tx, viewer, 'posting');
      const thread = await place(tx);
      const heldFor = await reasonToHold(tx, viewer, thread, screening);
      const held = heldFor !== '';
      // Order and unread marks go by date, which a node with a slow clock must not upset.
      const createdAt = new Date(
        Math.max(forum.now().getTime(), thread.lastPostAt.getTime() + Math.sign(thread.postCount)),
      );
      const position = thread.postCount + (held ? 0 : 1);
      const post = { threadId: thread.id, authorId, createdAt, held, heldFor, position, replyToId };
      const [id = 0] = await insertRows(tx, 'Post', [{ ...rendered, ...post, submission }], 'id');
      const attachments = await attach(tx, viewer, id, {
        listedIds: attachmentIds,
        shownIds: imageIdsIn(rendered.html, forum.config),
      });
      await limitNewcomer(forum, tx, viewer, screening, { id, thread, ...rendered });
      if (poll) await addPoll(forum, tx, id, poll);
      await indexPosts(tx, [
        {
          id,
          html: rendered.html,
          title: thread.postCount === 0 && !held ? thread.title : '',
          attachments,
          poll: poll && { ...poll, options: poll.options.map((text) => ({ text })) },
        },
      ]);
      await watchAsWriter(tx, authorId, thread.id);
      await recordEvent(forum, tx, viewer, {
        type: held ? 'post.held' : 'post.published',
        postId: id,
        threadId: thread.id,
      });
      await (held
        ? refreshThreads(forum, tx, [thread.id])
        : addToSummary(tx, thread, { ...post, id }));
      if (isOnProbation(forum, memberOf(viewer))) await reviewNewcomers(forum, tx, [authorId]);
      return id;
    }),
  );
}

/** Returns the first post's id. `formKey` is the same whenever this very form is sent. */
export async function startThread(
  forum: Forum,
  viewer: Viewer,
  input: z.infer<typeof threadForm>,
  formKey = randomToken(),
): Promise<number> {
  demand(viewer, 'posts.write');
  const { title, categoryId } = input;
  return addPost(forum, viewer, input, [formKey], async (tx) => {
    if (
      !canStartThread(viewer, categoryId) ||
      !(await tx.category.count({ where: { id: categoryId, isHeading: false } }))
    ) {
      throw invalid({ categoryId: say(CHOOSE_CATEGORY) });
    }
    return tx.thread.create({
      data: {
        title,
        categoryId,
        ...tagging(input.tags ?? []),
        authorId: memberOf(viewer).id,
        lastPostAt: forum.now(),
      },
    });
  });
}

export async function demandReply(db: Reader, viewer: Viewer, thread: Thread): Promise<void> {
  const participants = await participantsOf(db, thread);
  if (await isBlockedByEveryone(db, viewer, participants))
    throw forbidden(say('Nobody in this conversation takes messages from you.'));
  if (canReply(viewer, thread, participants)) return;
  throw forbidden(
    say(thread.locked ? 'This thread is locked.' : 'You cannot reply to this thread.'),
  );
}

/** Returns the post's id. */
export async function reply(
  forum: Forum,
  viewer: Viewer,
  threadId: number,
  input: z.infer<typeof replyForm>,
  formKey = randomToken(),
): Promise<number> {
  const identity = [formKey, threadId, input.body || input.attachmentIds];
  return addPost(forum, viewer, input, identity, async (tx) => {
    const thread = await findThreadOrMergeTarget(tx, viewer, threadId);
    await demandReply(tx, viewer, thread);
    await enforceSlowMode(forum, tx, viewer, thread);
    const { replyToId: id } = input;
    if (id && !(await tx.post.count({ where: { id, threadId: thread.id, ...PUBLIC_POST } })))
      throw invalid({
        replyToId: say(
          'The post that this answers is not in the thread any more. You can still post it as a plain reply.',
        ),
      });
    return thread;
  });
}
