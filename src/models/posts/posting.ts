import { z } from 'zod';
import { canReply, canStartThread } from '../../access/policies.js';
import { demand, memberOf, type Viewer } from '../../access/viewer.js';
import type { Transaction } from '../../db/database.js';
import { digest } from '../../digest.js';
import type { Forum } from '../../forum.js';
import { LIMITS } from '../../limits.js';
import { say } from '../../message.js';
import { forbidden, invalid } from '../../refusal.js';
import { after, MINUTE } from '../../time.js';
import { id, line, paragraphs } from '../fields.js';
import { findThread } from '../threads/reading.js';
import { summariseNewPost, type Thread } from '../threads/summary.js';
import { render } from './rendering.js';

/** How long the same form, with the same text, counts as a double submit. */
const REPEAT_WINDOW = 10 * MINUTE;
const CHOOSE_CATEGORY = 'Choose one of the categories.';

export const title = line(LIMITS.title);
export const postForm = z.object({ body: paragraphs(LIMITS.post) });
export const threadForm = postForm.extend({ title, categoryId: id(CHOOSE_CATEGORY) });

/** Adds a post to the thread that `place` gives, unless this submission has made one already. */
function addPost(
  forum: Forum,
  viewer: Viewer,
  body: string,
  identity: unknown[],
  place: (tx: Transaction) => Promise<Thread>,
): Promise<number> {
  const authorId = memberOf(viewer).id;
  const submission = digest(JSON.stringify(identity));
  const rendered = render(forum, body);
  return forum.db.write(async (tx) => {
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
    const thread = await place(tx);
    // Posts are ordered by date, which a node with a slow clock must not upset.
    const createdAt = new Date(Math.max(forum.now().getTime(), thread.lastPostAt.getTime()));
    const post = await tx.post.create({
      data: {
        ...rendered,
        threadId: thread.id,
        authorId,
        submission,
        createdAt,
        position: thread.postCount + 1,
      },
      select: { id: true, authorId: true, createdAt: true },
    });
    await summariseNewPost(tx, thread, post);
    return post.id;
  });
}

/** Returns the first post's id. `formKey` differs for each form that was shown. */
export async function startThread(
  forum: Forum,
  viewer: Viewer,
  input: z.infer<typeof threadForm>,
  formKey: string,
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
  formKey: string,
): Promise<number> {
  return addPost(forum, viewer, body, [formKey, threadId, body], async (tx) => {
    const thread = await findThread(tx, viewer, threadId);
    demandReply(viewer, thread);
    return thread;
  });
}
