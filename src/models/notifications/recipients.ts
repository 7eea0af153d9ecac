// Who is told of a new post.

import type { Account } from '../../access/viewer.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import { referencesIn } from '../../content/markdown.js';
import type { Handles } from '../../content/mentions.js';
import type { Transaction } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { m, p, pick, select, t, table } from '../../db/select.js';
import { isIn, sql, type Sql } from '../../db/sql.js';
import { isMarkedReadSql } from '../following/unread-posts.js';
import { wantsToHearSql, watchersSql, watchSql } from '../following/watching.js';
import { accountsById } from '../members/lookup.js';
import type { NewPost } from './kinds/kind.js';
import { KINDS, kindsThat, type KindName } from './kinds/lookup.js';

const told = table('Notification', 'told');
const other = table('Post', 'other');
const participant = table('Participant');

export const kindForWatchers = (post: NewPost): KindName | undefined =>
  kindsThat(({ toWatchers }) => toWatchers?.(post))[0];

/** How the post addresses each member that it does. */
export async function addresseesOf(tx: Transaction, post: NewPost): Promise<Map<number, KindName>> {
  const references = referencesIn(post.body, JSON.parse(post.mentions) as Handles);
  const kinds = new Map<number, KindName>();
  for (const { name, addressees } of KINDS)
    if (addressees) for (const id of await addressees(tx, post, references)) kinds.set(id, name);
  return kinds;
}

/** Whether this member has an unread notification of a new post in the thread. Other notifications have an actor. */
export function isAlreadyToldSql(memberId: Sql<number>, threadId: number): Sql {
  return sql`EXISTS (SELECT 1 FROM ${told} JOIN ${other} ON ${other.id} = ${told.postId}
    WHERE ${told.memberId} = ${memberId} AND ${told.isRead} = FALSE AND ${told.threadId} = ${threadId}
      AND ${other.threadId} = ${told.threadId} AND ${matches(other, PUBLIC_POST)} AND ${told.actorId} IS NULL)`;
}

/** A watcher is told of a thread once, and again only when they have looked, unless they want every post. In order of their ids. */
export async function watchersToTell(
  tx: Transaction,
  { threadId, categoryId, authorId }: NewPost,
  afterMemberId: number,
  most: number,
): Promise<number[]> {
  if (categoryId === null)
    return (await tx.participant.findMany({ where: { threadId } })).map(({ memberId }) => memberId);
  const w = watchersSql(threadId, categoryId, afterMemberId).as('w');
  const rows = await tx.rows(
    select(
      w,
    )`FROM ${w} WHERE ${w.memberId} <> ${authorId ?? 0} AND (NOT ${isAlreadyToldSql(w.memberId, threadId)}
      OR (SELECT ${m.mailLevel} FROM ${m} WHERE ${m.id} = ${w.memberId}) = 'posts')
      ORDER BY ${w.memberId} LIMIT ${most}`,
  );
  return rows.map(({ memberId }) => memberId);
}

/** Whether this member has no notification of the post `p`. */
export function isUntoldSql(memberId: Sql<number>): Sql {
  return sql`NOT EXISTS (SELECT 1 FROM ${told} WHERE ${told.postId} = ${p.id} AND ${told.memberId} = ${memberId})`;
}

interface Recipient {
  account: Account;
  isWatching: boolean;
  /** They get it only because they want every post by mail. */
  isOnlyMailed: boolean;
}

/** Leaves out those who have muted the thread, or are not in the conversation. Someone who has read the post, or replied since, no longer watches for it. */
export async function recipientsAmong(
  tx: Transaction,
  post: NewPost,
  ids: number[],
  { evenIfTold = false } = {},
): Promise<Recipient[]> {
  const rows = await tx.rows(
    select(pick(m, 'id'), {
      watch: watchSql(m.id),
      hasSeen: sql`${isMarkedReadSql(m.id)} OR ${p.batch} = '' AND EXISTS (SELECT 1 FROM ${other}
        WHERE ${other.threadId} = ${t.id} AND ${other.createdAt} > ${p.createdAt} AND ${other.authorId} = ${m.id})`,
      isTold: sql`${m.mailLevel} = 'posts' AND ${isAlreadyToldSql(m.id, post.threadId)}`,
    })`FROM ${p} JOIN ${t} ON ${t.id} = ${p.threadId} JOIN ${m} ON ${isIn(m.id, ids)}
      WHERE ${p.id} = ${post.id} AND ${wantsToHearSql(m.id, p.authorId)} AND ${evenIfTold ? sql`TRUE` : isUntoldSql(m.id)}
        AND (${t.categoryId} IS NOT NULL OR EXISTS (
          SELECT 1 FROM ${participant} WHERE ${participant.threadId} = ${t.id} AND ${participant.memberId} = ${m.id}))`,
  );
  const byId = new Map(rows.map((row) => [row.id, row]));
  return (await accountsById(tx, [...byId.keys()])).map((account) => {
    const { watch, hasSeen, isTold } = found(byId.get(account.id));
    return {
      account,
      isWatching: watch === 'watching' && (!hasSeen || account.mailLevel === 'posts'),
      isOnlyMailed: Boolean(hasSeen) || Boolean(isTold),
    };
  });
}
