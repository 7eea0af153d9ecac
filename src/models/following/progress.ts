// How a member stands with a thread whose page they open.

import { memberOf, type Viewer } from '../../access/viewer.js';
import { preparedFor } from '../../access/viewer-queries.js';
import type { Prisma, Reader } from '../../db/database.js';
import type { Placeholders } from '../../db/prepared.js';
import { p, select, t, table } from '../../db/select.js';
import { isIn, sql } from '../../db/sql.js';
import type { Thread } from '../threads/summary.js';
import {
  asPostMarks,
  markedIds,
  postMarksSql,
  type MarkedIds,
  type PostMarks,
} from './post-marks.js';
import { isUnreadSql, KNOWN_VISIBLE } from './unread-posts.js';
import { watchSql } from './watching.js';

export type ShownPost = Pick<
  Prisma.PostModel,
  'id' | 'authorId' | 'createdAt' | 'held' | 'removalId' | 'batch' | 'likeCount'
>;

export type Mark = Pick<Prisma.ReadMarkModel, 'batch' | 'readFrom' | 'readAt'>;

export interface Following extends PostMarks {
  watch?: string;
  marks: Mark[];
  /** Those of the shown posts that the member had not been shown before. */
  unread: ShownPost[];
  /** Those that are unread, with the batch and date of their posts. */
  notifications: { id: number; kind: string; postId: number; batch: string; at: Date }[];
}

const r = table('ReadMark', 'r');
const n = table('Notification', 'n');

/** The columns that the parts of the query share. Each part fills those that it needs. */
const BLANK = {
  kind: sql<string>`''`,
  id: sql<number>`0`,
  postId: sql<number>`0`,
  text: sql<string>`''`,
  batch: sql<string>`''`,
  at: sql<Date>`NULL`,
  from: sql<Date>`NULL`,
};

const part = (columns: Partial<typeof BLANK>) => select({ ...BLANK, ...columns });

/** One query, as each costs PostgreSQL a round trip. */
const following = preparedFor((viewer, given: Placeholders<MarkedIds & { threadId: number }>) => {
  const [member, { threadId, postIds }] = [memberOf(viewer), given];
  const own = postMarksSql(viewer, given).as('own');
  const parts = [
    part({ kind: sql`'mark'`, batch: r.batch, at: r.readAt, from: r.readFrom })`
      FROM ${r} WHERE ${r.threadId} = ${threadId} AND ${r.memberId} = ${member.id}`,
    // In this order, or SQLite would go through every post of a long thread.
    part({
      kind: sql`'notification'`,
      id: n.id,
      postId: p.id,
      text: n.kind,
      batch: p.batch,
      at: p.createdAt,
    })`
      FROM ${n} CROSS JOIN ${p}
      WHERE ${p.id} = ${n.postId} AND ${n.memberId} = ${member.id} AND ${n.isRead} = FALSE AND ${p.threadId} = ${threadId}`,
    part({ kind: sql`'watch'`, text: watchSql(member.id) })`FROM ${t} WHERE ${t.id} = ${threadId}`,
    part({ kind: own.kind, postId: own.postId })`FROM ${own}`,
    part({ kind: sql`'unread'`, postId: p.id })`
      FROM ${p} CROSS JOIN ${t} WHERE ${isIn(p.id, postIds)} AND ${t.id} = ${p.threadId} AND ${isUnreadSql(viewer, KNOWN_VISIBLE)}`,
  ];
  return parts.reduce((all, next) => all.unionAll(next));
});

/** A conversation is watched unless it is muted. */
export async function followingOf(
  db: Reader,
  viewer: Viewer,
  thread: Thread,
  shown: ShownPost[],
): Promise<Following> {
  if (!viewer.member) return { marks: [], unread: [], notifications: [], ...asPostMarks([]) };
  const rows = await db.rows(following(viewer, { threadId: thread.id, ...markedIds(shown) }));
  const ofKind = (wanted: string) => rows.filter(({ kind }) => kind === wanted);
  const watch = ofKind('watch')[0]?.text;
  const unreadIds = new Set(ofKind('unread').map(({ postId }) => postId));
  return {
    watch: thread.categoryId === null && watch !== 'muted' ? 'watching' : watch,
    ...asPostMarks(rows),
    marks: ofKind('mark').map(({ batch, from, at }) => ({ batch, readFrom: from, readAt: at })),
    unread: shown.filter(({ id }) => unreadIds.has(id)),
    notifications: ofKind('notification').map((row) => ({ ...row, kind: row.text })),
  };
}
