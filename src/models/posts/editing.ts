import type { z } from 'zod';
import { canAddPoll, canEditPost, canEditTitle } from '../../access/policies.js';
import { denied, moderates, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden, invalid } from '../../base/refusal.js';
import { imageIdsIn } from '../../content/embeds.js';
import { withoutImages } from '../../content/post-markup.js';
import type { Reader } from '../../db/database.js';
import { detach } from '../attachments/deletion.js';
import { unposted } from '../attachments/reading.js';
import { attach } from '../attachments/storing.js';
import { auditedWrite, subjectOfPost } from '../audit/recording.js';
import { recordEvent } from '../events/events.js';
import { blankOr, id, many, required } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { pollInput } from '../polls/form.js';
import { pollAsText, pollsOf } from '../polls/reading.js';
import { changePoll, changesPoll } from '../polls/storing.js';
import { consumeRateLimit } from '../rate-limits.js';
import { reindexPosts } from '../search-index/entries.js';
import { limitNewcomer } from '../spam/newcomer-limits.js';
import { screen, screenLabels, type Screening } from '../spam/screening.js';
import { relabel } from '../threads/labels.js';
import { tags, tagsOf } from '../threads/tags.js';
import { editVersionOf, refuseIfChanged } from './edit-conflicts.js';
import { postFields, textOr, title } from './forms.js';
import { holdPost } from './holding.js';
import { findPost, type PostInThread } from './reading.js';
import { renderTyped } from './rendering.js';

export const editForm = postFields.extend({
  body: postFields.shape.body.unwrap().optional(),
  poll: pollInput
    .nullish()
    .describe('Null removes it. Once someone has voted, only `closesAt` can change.'),
  title: title.optional(),
  tags,
  removedAttachmentIds: many(id()).optional(),
  seen: blankOr(required),
});

export async function findEditablePost(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<PostInThread> {
  const post = await findPost(db, viewer, id);
  if (!canEditPost(viewer, post.thread, post))
    throw post.thread.locked ? forbidden(say('This thread is locked.')) : denied(viewer);
  return post;
}

/** Without the images that are being deleted. */
async function newText(
  { db }: Forum,
  viewer: Viewer,
  { id: postId, body: current }: PostInThread,
  { body = current, attachmentIds = [], removedAttachmentIds = [] }: z.infer<typeof editForm>,
): Promise<string> {
  const text = withoutImages(body, removedAttachmentIds).trimEnd();
  if (text) return text;
  const kept = await db.read.attachment.findMany({
    where: { postId, id: { notIn: removedAttachmentIds } },
  });
  return textOr('', [...kept, ...(await unposted(db.read, viewer, attachmentIds))]);
}

async function screenEdit(
  forum: Forum,
  viewer: Viewer,
  post: PostInThread,
  html: string,
  input: z.infer<typeof editForm>,
): Promise<Screening> {
  await screenLabels(forum, viewer, post.thread, input);
  const { title = post.thread.title, tags = tagsOf(post.thread), poll } = input;
  const stored = (await pollsOf(forum.db.read, [post.id])).get(post.id);
  const asked = [stored?.question, ...(stored?.options ?? []).map(({ text }) => text)];
  return screen(
    forum,
    viewer,
    { html, labels: [title, ...tags, ...(poll ? [poll.question, ...poll.options] : asked)] },
    { html: post.html, labels: [post.thread.title, ...tagsOf(post.thread), ...asked] },
  );
}

export async function editPost(
  forum: Forum,
  viewer: Viewer,
  id: number,
  input: z.infer<typeof editForm>,
): Promise<void> {
  const { title, tags, attachmentIds = [], removedAttachmentIds = [] } = input;
  const before = await findEditablePost(forum.db.read, viewer, id);
  const rendered = await renderTyped(forum, await newText(forum, viewer, before, input));
  const screening = await screenEdit(forum, viewer, before, rendered.html, input);
  // A text that is left alone must not undo an edit that was made meanwhile.
  const seen =
    input.seen ?? (input.body === undefined ? editVersionOf(before, before.thread) : undefined);
  await auditedWrite(forum, viewer, async (tx, audit) => {
    const post = await findEditablePost(tx, viewer, id);
    const { thread } = post;
    const isRelabelled =
      (title ?? thread.title) !== thread.title || (tags?.join(' ') ?? thread.tags) !== thread.tags;
    const poll = (await pollsOf(tx, [id])).get(id);
    const isPollChanged = changesPoll(poll, input.poll);
    const isRewritten =
      rendered.body !== post.body ||
      isPollChanged ||
      attachmentIds.length + removedAttachmentIds.length > 0;
    if (!isRelabelled && !isRewritten) return;
    refuseIfChanged(post, seen);
    const isModerator = moderates(viewer, 'posts.moderate', thread);
    if (!isModerator) await consumeRateLimit(forum, tx, viewer, 'posting');
    if (isRelabelled) {
      if (!canEditTitle(viewer, thread, post)) throw forbidden();
      await relabel(forum, tx, viewer, thread, { title, tags });
    }
    if (!isRewritten) return;
    const editedAt = forum.now();
    await tx.revision.create({
      data: {
        postId: id,
        body: post.body + pollAsText(poll),
        editorId: viewer.member?.id,
        editedAt,
      },
    });
    await tx.post.update({ where: { id }, data: { ...rendered, editedAt } });
    await detach(tx, viewer, post, removedAttachmentIds);
    await attach(tx, viewer, id, {
      listedIds: attachmentIds,
      shownIds: imageIdsIn(rendered.html, forum.config),
    });
    if (isPollChanged) {
      if (!poll && !canAddPoll(thread, post))
        throw invalid({ poll: say('Only the first post of a thread can have a poll.') });
      await changePoll(forum, tx, { postId: id, poll, input: input.poll ?? null }, isModerator);
    }
    await limitNewcomer(forum, tx, viewer, screening, { id, thread, ...rendered, isEdit: true });
    await reindexPosts(tx, { id });
    if (screening.heldFor && thread.categoryId !== null)
      await holdPost(forum, tx, viewer, post, screening.heldFor);
    if (post.authorId !== viewer.member?.id) await audit('post.edited', subjectOfPost(post));
    await recordEvent(forum, tx, viewer, { type: 'post.edited', postId: id, threadId: thread.id });
  });
}
