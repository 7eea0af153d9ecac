import { z } from 'zod';
import { canReply, canStartThread } from '../../access/policies.js';
import { can, demand, memberOf, type Viewer } from '../../access/viewer.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import type { Transaction } from '../../db/database.js';
import { digest, randomToken } from '../../digest.js';
import type { Forum } from '../../forum.js';
import { LIMITS } from '../../limits.js';
import { say } from '../../message.js';
import { forbidden, invalid } from '../../refusal.js';
import { after, MINUTE } from '../../time.js';
import { id, line, paragraphs } from '../fields.js';
import { demandConfirmed } from '../members/addresses.js';
import { spend } from '../rates.js';
import { once } from '../receipts.js';
import { settingsIn } from '../site/site.js';
import { findThread } from '../threads/reading.js';
import { summarise, summariseNewPost, type Thread } from '../threads/summary.js';
import { renderTyped } from './rendering.js';

/** How long the same form, with the same text, counts as a double submit. */
const REPEAT_WINDOW = 10 * MINUTE;
const CHOOSE_CATEGORY = 'Choose one of the categories.';

export const title = line(LIMITS.title);
export const postForm = z.object({ body: paragraphs(LIMITS.post) });
export const threadForm = postForm.extend({ title, categoryId: id(CHOOSE_CATEGORY) });

async function needsApproval(tx: Transaction, viewer: Viewer, authorId: number): Promise<boolean> {
  const { heldPosts } = await settingsIn(tx);
  if (heldPosts === 0 || can(viewer, 'posts.moderate')) return false;
  return (
    (await tx.post.count({ where: { authorId, ...PUBLIC_POST }, take: heldPosts })) < heldPosts
  );
}

/** Adds a post to the thread that `place` gives, unless this submission has made one already. */
function addPost(
  forum: Forum,
  viewer: Viewer,
  body: string,
  identity: unknown[],
  place: (tx: Transaction) => Promise<Thread>,
): Promise<number> {
  demandConfirmed(forum, viewer);
  const authorId = memberOf(viewer).id;
  const submission = digest(JSON.stringify(identity));
  const rendered = renderTyped(forum, body);
  return forum.db.write((tx) =>
    once(forum, tx, viewer, async () => {
      const earlier = await tx.post.findFirst({
        where: {
          authorId,
          submission,
          removalId: null,
          createdAt: { gt: after(forum.now(), -REPEAT_WINDOW) },
        },
        select: { id: true },
      });
      if (earlier) return earlier.id;
      if (!can(viewer, 'posts.moderate')) await spend(forum, tx, viewer, 'posting');
      const thread = await place(tx);
      const held = await needsApproval(tx, viewer, authorId);
      // Posts are ordered by date, which a node with a slow clock must not upset.
      const createdAt = new Date(Math.max(forum.now().getTime(), thread.lastPostAt.getTime()));
      const post = await tx.post.create({
        data: {
          ...rendered,
          threadId: thread.id,
          authorId,
          submission,
          createdAt,
          held,
          position: thread.postCount + (held ? 0 : 1),
        },
        select: { id: true, authorId: true, createdAt: true },
      });
      await (held ? summarise(tx, [thread.id]) : summariseNewPost(tx, thread, post));
      return post.id;
    }),
  );
}

/** Returns the first post's id. `formKey` differs for each form that was shown. */
export async function startThread(
  forum: Forum,
  viewer: Viewer,
  input: z.infer<typeof threadForm>,
  formKey = randomToken(),
): Promise<number> {
  demand(viewer, 'posts.write');
  const { title, categoryId, body } = input;
  return addPost(forum, viewer, body, [formKey, input], async (tx) => {
    if (
      !canStartThread(viewer, categoryId) ||
      !(await tx.category.count({ where: { id: categoryId } }))
    ) {
      throw invalid({ categoryId: say(CHOOSE_CATEGORY) });
    }
    return tx.thread.create({
      data: { title, categoryId, authorId: memberOf(viewer).id, lastPostAt: forum.now() },
    });
  });
}

export function demandReply(viewer: Viewer, thread: Thread): void {
  if (canReply(viewer, thread)) return;
  throw forbidden(
    say(thread.locked ? 'This thread is locked.' : 'You cannot reply to this thread.'),
  );
}

/** Returns the post's id. */
export async function reply(
  forum: Forum,
  viewer: Viewer,
  threadId: number,
  { body }: z.infer<typeof postForm>,
  formKey = randomToken(),
): Promise<number> {
  return addPost(forum, viewer, body, [formKey, threadId, body], async (tx) => {
    const thread = await findThread(tx, viewer, threadId);
    demandReply(viewer, thread);
    return thread;
  });
}
