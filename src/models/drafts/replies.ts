// A thread's reply draft as one text, for programs.

import { z } from 'zod';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { randomPassword } from '../../base/digest.js';
import { LIMITS } from '../../config/limits.js';
import { paragraphs } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { findThreadOrMergeTarget } from '../threads/reading.js';
import { replyPath } from './places.js';
import { type Draft, draftsAt, textOf } from './reading.js';
import { discardDrafts, saveDraft } from './storing.js';

export const replyDraftForm = z.object({ body: paragraphs(LIMITS.post) });

async function pathOf({ db }: Forum, viewer: Viewer, threadId: number): Promise<string> {
  return replyPath((await findThreadOrMergeTarget(db.read, viewer, threadId)).id);
}

export async function findReplyDraft(
  forum: Forum,
  viewer: Viewer,
  threadId: number,
): Promise<Draft | undefined> {
  const path = await pathOf(forum, viewer, threadId);
  const drafts = await draftsAt(forum.db.read, memberOf(viewer).id, path);
  return drafts.find(({ state }) => state === 'open');
}

/** Goes on from the newest draft, and so keeps its files and the post that it replies to. */
export async function saveReplyDraft(
  forum: Forum,
  viewer: Viewer,
  threadId: number,
  { body }: z.infer<typeof replyDraftForm>,
): Promise<Draft | undefined> {
  const last = await findReplyDraft(forum, viewer, threadId);
  const page = {
    id: randomPassword(),
    memberId: memberOf(viewer).id,
    path: last?.path ?? (await pathOf(forum, viewer, threadId)),
    base: last && { id: last.id, savedAt: last.savedAt.getTime() },
  };
  return saveDraft(forum, page, { fields: { ...last?.fields, body }, typedAt: 0 });
}

export async function discardReplyDraft(
  forum: Forum,
  viewer: Viewer,
  threadId: number,
): Promise<void> {
  await discardDrafts(forum, viewer, { path: await pathOf(forum, viewer, threadId) });
}

/** A program's reply ends the draft whose text it holds. */
export async function endPostedDraft(
  forum: Forum,
  viewer: Viewer,
  threadId: number,
  body: string,
): Promise<void> {
  for (const draft of await draftsAt(forum.db.read, memberOf(viewer).id, replyPath(threadId))) {
    const text = textOf(draft).trimEnd();
    if (text && body.startsWith(text)) await discardDrafts(forum, viewer, { id: draft.id });
  }
}
