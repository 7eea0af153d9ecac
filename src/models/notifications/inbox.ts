import { z } from 'zod';
import { memberOf, type Author, type Viewer } from '../../access/viewer.js';
import { preparedFor } from '../../access/viewer-queries.js';
import { visiblePosts } from '../../access/visibility.js';
import { say, type Message } from '../../base/message.js';
import type { Prisma, Reader } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { p, select, t, table, type Query } from '../../db/select.js';
import { sql, type Sql } from '../../db/sql.js';
import { checkbox, LARGEST_ID } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { sliced, sliceQuery, type Slice } from '../paging/cursors.js';
import { pagedWithoutTotal, type Paged } from '../paging/pages.js';
import { withKnownTitle } from '../posts/own-removed.js';
import { IN_THREAD } from '../posts/reading.js';
import type { StoredNotification } from './kinds/kind.js';
import { kindNamed, KINDS, kindsThat } from './kinds/lookup.js';

export type Notification = StoredNotification & { actor: Author | null };

const n = table('Notification', 'n');

/** Written out, since SQLite plans a query again for each limit that is bound. */
const MOST_COUNTED = sql`100`;

export function headlineOf({ kind, post }: StoredNotification, name: string): Message {
  const { headline, headlineFor } = kindNamed(kind);
  const { text, values } = headlineFor?.(post) || say(headline);
  return say(text, { ...values, name });
}

/** The inbox. Access is checked again at each showing, since a thread can move out of sight. */
function ownNotifications(viewer: Viewer): Prisma.NotificationWhereInput {
  return {
    memberId: memberOf(viewer).id,
    OR: [
      ...KINDS.flatMap(({ name, posts }) => (posts ? { kind: name, post: posts(viewer) } : [])),
      {
        NOT: kindsThat(({ posts }) => posts).map((kind) => ({ kind })),
        post: { removalId: null, ...visiblePosts(viewer) },
      },
    ],
    AND: KINDS.flatMap(({ name, shownWhile }) =>
      shownWhile ? { OR: [{ NOT: { kind: name } }, { post: shownWhile }] } : [],
    ),
  };
}

function ownWhere(viewer: Viewer, which: Sql): Query<{ id: number }> {
  const isOwn = matches(n, ownNotifications(viewer), { post: p, thread: t });
  return select({
    id: n.id,
  })`FROM ${n} JOIN ${p} ON ${p.id} = ${n.postId} JOIN ${t} ON ${t.id} = ${p.threadId}
    WHERE ${which} AND ${isOwn}`;
}

/** Newest first. */
export async function findNotifications(
  db: Reader,
  viewer: Viewer,
  where: Pick<Prisma.NotificationWhereInput, 'id' | 'isRead'>,
  window?: { skip?: number; take: number },
): Promise<Notification[]> {
  // Prisma would join the post and its thread once for each part of the filter.
  const { skip = 0, take = LARGEST_ID } = window ?? {};
  const shown = await db.rows(
    ownWhere(viewer, matches(n, where))
      .append`ORDER BY ${n.id} DESC LIMIT ${take} OFFSET ${Math.min(skip, LARGEST_ID)}`,
  );
  const rows = await db.notification.findMany({
    where: { id: { in: shown.map(({ id }) => id) } },
    include: { post: { include: IN_THREAD } },
    orderBy: { id: 'desc' },
  });
  const all = rows.map((row) => ({
    ...row,
    post: withKnownTitle(viewer, row.post),
    actor: row.post.author,
  }));
  for (const { name, actorsOf } of KINDS) {
    const some = all.filter(({ kind }) => kind === name);
    if (!actorsOf || some.length === 0) continue;
    const actors = await actorsOf(db, some);
    for (const [at, notification] of some.entries()) notification.actor = actors[at] ?? null;
  }
  return all;
}

const unreadIds = preparedFor(
  (viewer) => ownWhere(viewer, sql`${n.isRead} = FALSE`).append`LIMIT ${MOST_COUNTED}`,
);

export async function countUnread(forum: Forum, viewer: Viewer): Promise<number> {
  return viewer.member ? (await forum.db.read.rows(unreadIds(viewer, {}))).length : 0;
}

export function listNotifications(
  { db }: Forum,
  viewer: Viewer,
  page: number,
): Promise<Omit<Paged<Notification>, 'total'>> {
  return pagedWithoutTotal(page, (window) => findNotifications(db.read, viewer, {}, window));
}

export const notificationQuery = sliceQuery.extend({
  unread: checkbox.describe('Leaves out those that have been read.'),
});

export function sliceNotifications(
  { db }: Forum,
  viewer: Viewer,
  query: z.infer<typeof notificationQuery>,
): Promise<Slice<Notification>> {
  const where = { id: { lt: query.after?.id }, isRead: query.unread ? false : undefined };
  return sliced(
    query,
    (take) => findNotifications(db.read, viewer, where, { take }),
    ({ id }) => ({ id }),
  );
}
