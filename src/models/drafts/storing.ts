// Each page that was shown saves into a row of its own, so that no tab or device overwrites another.
// A row that has ended stays for a while without its text, to turn away a save that comes late.

import { memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { conflict, notFound, tooLarge } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import type { Transaction, UnlockedWriter } from '../../db/database.js';
import { insert, onConflict } from '../../db/rows.js';
import { pick, table } from '../../db/select.js';
import { sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { replyPath } from './places.js';
import { type Draft, type DraftFields, draftsAt, KEPT_STATES, textOf } from './reading.js';

export interface DraftPage {
  id: string;
  memberId: number;
  path: string;
  /** The draft that the page started from, and when that had been saved. */
  base?: { id: string; savedAt: number };
}

export interface Typing {
  /** None if the form is empty, or holds only what is stored anyway. */
  fields?: DraftFields;
  /** 0 without a script. */
  typedAt: number;
}

const ENDED = { state: 'ended', fields: '{}' };

function draftsFor({ db }: Forum, { id, memberId, path, base }: DraftPage): Promise<Draft[]> {
  return draftsAt(db.read, memberId, path, [id, base?.id ?? id]);
}

/** One that has been saved again since is another tab's work. */
function baseOf({ base }: DraftPage, drafts: Draft[]): Draft | undefined {
  return drafts.find(({ id, savedAt }) => id === base?.id && savedAt.getTime() === base.savedAt);
}

/** Whether these fields only add to the draft, so that it need not be kept. */
function isContained(draft: Draft, fields: DraftFields = {}): boolean {
  return Object.keys(draft.fields).every(
    (name) =>
      name === '_shown' || textOf({ fields }, name).startsWith(textOf(draft, name).trimEnd()),
  );
}

/** Returns whether it did, which it does not if the page has saved at `unlessSince` or later. */
async function writeRow(db: UnlockedWriter, draft: Draft, unlessSince: number): Promise<boolean> {
  const { id, memberId, path, state, fields, typedAt, savedAt } = draft;
  const d = table('Draft');
  const row = { id, memberId, path, state, fields: JSON.stringify(fields), typedAt, savedAt };
  const written = await db.execute(sql`${insert(d, [row])}
    ${onConflict(d, ['id'], (excluded) => pick(excluded, 'state', 'fields', 'typedAt', 'savedAt'))}
    WHERE ${d.typedAt} < ${unlessSince}`);
  return written > 0;
}

const ALWAYS = Number.MAX_SAFE_INTEGER;

function rowOf(
  forum: Forum,
  { id, memberId, path }: DraftPage,
  { fields, typedAt }: Typing,
): Draft {
  const state = fields ? 'open' : 'ended';
  return { id, memberId, path, state, fields: fields ?? {}, typedAt, savedAt: forum.now() };
}

async function demandRoom({ db }: Forum, memberId: number): Promise<void> {
  const select = { _count: { select: { drafts: { where: { state: 'open' } } } } };
  const member = await db.read.member.findUnique({ where: { id: memberId }, select });
  if (!member) throw notFound();
  if (member._count.drafts >= LIMITS.drafts)
    throw conflict(
      say('You have {max} drafts, which is the most. Discard some under Drafts.', {
        max: LIMITS.drafts,
      }),
    );
}

/** Keeps the draft as an earlier version, in place of the oldest if there are too many. */
async function replace(db: UnlockedWriter, { id, memberId }: Draft): Promise<void> {
  await db.draft.updateMany({ where: { id }, data: { state: 'replaced' } });
  const oldest = await db.draft.findMany({
    where: { memberId, state: 'replaced' },
    select: { id: true },
    orderBy: { savedAt: 'desc' },
    skip: LIMITS.drafts,
  });
  if (oldest.length > 0) await end(db, oldest);
}

function end(db: UnlockedWriter, drafts: { id: string }[]): Promise<unknown> {
  return db.draft.updateMany({ where: { id: { in: drafts.map(({ id }) => id) } }, data: ENDED });
}

/** Gives the draft, if there now is one. A script's save counts only if it is the page's latest. */
export async function saveDraft(
  forum: Forum,
  page: DraftPage,
  typing: Typing,
  { byScript = false } = {},
): Promise<Draft | undefined> {
  if (JSON.stringify(typing.fields ?? {}).length > LIMITS.draftCharacters) throw tooLarge();
  const drafts = await draftsFor(forum, page);
  const [own, base] = [drafts.find(({ id }) => id === page.id), baseOf(page, drafts)];
  if (!typing.fields && !own && !base) return undefined;
  if (own?.state !== 'open' && base?.state !== 'open') await demandRoom(forum, page.memberId);
  const draft = rowOf(forum, page, typing);
  return forum.db.writeWithoutLock(async (db) => {
    if (!(await writeRow(db, draft, byScript ? typing.typedAt : ALWAYS))) return undefined;
    if (base && isContained(base, typing.fields)) await end(db, [base]);
    else if (base?.state === 'open') await replace(db, base);
    return typing.fields && draft;
  });
}

/** For a page whose form was stored or discarded. What another tab has that this one lacks stays. */
export async function endDraft(forum: Forum, page: DraftPage, typing: Typing): Promise<void> {
  const drafts = await draftsFor(forum, page);
  const base = baseOf(page, drafts);
  const ended = drafts.filter((draft) => draft === base || isContained(draft, typing.fields));
  if (drafts.length === 0 && !typing.typedAt && !page.base) return;
  await forum.db.writeWithoutLock(async (db) => {
    await writeRow(db, rowOf(forum, page, { typedAt: typing.typedAt }), ALWAYS);
    if (drafts.length === 0) return;
    const earlier = { memberId: page.memberId, path: page.path, state: 'replaced' };
    await end(db, ended);
    await db.draft.updateMany({ where: earlier, data: ENDED });
  });
}

/** One of the viewer's drafts, or all those of a form. */
export async function discardDrafts(
  forum: Forum,
  viewer: Viewer,
  which: { id: string } | { path: string },
): Promise<void> {
  const where = { ...which, memberId: memberOf(viewer).id, state: { in: KEPT_STATES } };
  await forum.db.writeWithoutLock((db) => db.draft.updateMany({ where, data: ENDED }));
}

/** For a merge. */
export async function moveReplyDrafts(
  tx: Transaction,
  fromId: number,
  toId: number,
): Promise<void> {
  await tx.draft.updateMany({
    where: { path: replyPath(fromId) },
    data: { path: replyPath(toId) },
  });
}
