import type { Permission } from '../../access/permissions.js';
import { demand, type Viewer } from '../../access/viewer.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { after, DAY } from '../../base/time.js';
import { truncate } from '../../content/text.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { update } from '../../db/rows.js';
import { table } from '../../db/select.js';
import { sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { settingsIn } from '../site/site.js';
import type { Action } from './actions.js';

interface Actor {
  member: { handle: string } | null;
  address: string;
}

/** To whom or to what something was done. */
interface Subject {
  memberId?: number | null;
  threadId?: number;
  postId?: number;
  detail?: string;
}

export type Audit = (action: Action, subject?: Subject) => Promise<void>;

export function subjectOfPost(
  post: Pick<Prisma.PostModel, 'id' | 'threadId' | 'authorId'>,
): Subject {
  return { memberId: post.authorId, threadId: post.threadId, postId: post.id };
}

export async function recordAudit(
  forum: Forum,
  tx: Transaction,
  actor: Actor,
  action: Action,
  subject: Subject = {},
): Promise<void> {
  const member = await tx.member.findUnique({
    where: { id: subject.memberId ?? 0 },
    select: { handle: true },
  });
  const who = {
    actorHandle: actor.member?.handle,
    address: actor.address,
    memberHandle: member?.handle,
  };
  await tx.auditEntry.createMany({ data: { createdAt: forum.now(), action, ...who, ...subject } });
}

/** A staff action: checks the permission, then makes the change and its record in one transaction. */
export async function staffAction<T>(
  forum: Forum,
  viewer: Viewer,
  permission: Permission,
  work: (tx: Transaction, audit: Audit) => Promise<T>,
): Promise<T> {
  demand(viewer, permission);
  return auditedWrite(forum, viewer, work);
}

/** A change and its record, for which the caller checks the viewer's rights. */
export function auditedWrite<T>(
  forum: Forum,
  viewer: Viewer,
  work: (tx: Transaction, audit: Audit) => Promise<T>,
): Promise<T> {
  return forum.db.write((tx) =>
    work(tx, (action, subject) => recordAudit(forum, tx, viewer, action, subject)),
  );
}

const LONGEST_VALUE = 400;

/** Lists the values that differ, as `name: old → new`. */
export function differences<T extends object>(before: T, after: Partial<T>): string {
  const show = (value: unknown) => JSON.stringify(value ?? null);
  const brief = (value: unknown) => truncate(show(value), LONGEST_VALUE);
  return (Object.keys(after) as (keyof T & string)[])
    .filter((name) => show(before[name]) !== show(after[name]))
    .map((name) => `${name}: ${brief(before[name])} → ${brief(after[name])}`)
    .join('; ');
}

const AT_ONCE = 5000;

/** Erases the network addresses that are older than the owner keeps them. The entries stay. */
export async function eraseOldAddresses(forum: Forum): Promise<void> {
  const days = (await settingsIn(forum.db.read)).auditAddressDays;
  const e = table('AuditEntry');
  // The condition is worded as its partial index is.
  const erase = (tx: Transaction) =>
    tx.execute(sql`${update(e, { address: '' })} WHERE ${e.id} IN (SELECT ${e.id} FROM ${e}
      WHERE ${e.address} <> '' AND ${e.address} <> 'shell' AND ${e.createdAt} < ${after(forum.now(), -days * DAY)} LIMIT ${AT_ONCE})`);
  while (days > 0 && (await forum.db.write(erase)) === AT_ONCE) await yieldToEventLoop();
}
