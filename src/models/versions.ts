// A version is a random number that the database's triggers change whenever the rows behind it change,
// so no write can forget to. Each table declares which, in models/tables/.
// Read a version before what it stands for.

import type { Prisma, Reader } from '../db/database.js';
import { matches } from '../db/filters.js';
import { prepared } from '../db/prepared.js';
import { first, pick, select, sum, table, type Query } from '../db/select.js';
import { isAmong, isIn, sql, type Sql } from '../db/sql.js';

const v = table('Version');

const ofSiteAndThreads = prepared(({ ids }: { ids: Sql<number[]> }) =>
  select(pick(v, 'id', 'value'))`FROM ${v} WHERE ${v.kind} = 'site' AND ${v.id} = 0`.unionAll(
    select(pick(v, 'id', 'value'))`FROM ${v} WHERE ${v.kind} = 'thread' AND ${isIn(v.id, ids)}`,
  ),
);

const withIds = (ids: number[]) => ofSiteAndThreads({ ids: ids.filter(Boolean) });

/** Nearly every request asks for one of these, so they share a query. The site has the id 0. */
async function siteOrThreadVersion(db: Reader, id: number): Promise<number> {
  return (await db.sharedRows(withIds, id)).find((row) => row.id === id)?.value ?? 0;
}

/** Of the settings, roles and categories. */
export const siteVersion = (db: Reader): Promise<number> => siteOrThreadVersion(db, 0);

export const threadVersion = (db: Reader, id: number): Promise<number> =>
  siteOrThreadVersion(db, id);

/** Of a thread with its posts, their authors, likes and files. */
export function versionOfThread(id: Sql<number>): Sql<number | null> {
  return first(v.value)`FROM ${v} WHERE ${v.kind} = 'thread' AND ${v.id} = ${id}`;
}

const sumOf = (kind: string, which: Sql) =>
  select({ value: sum(v.value) })`FROM ${v} WHERE ${matches(v, { kind })} AND ${which}`;

const listQueries = new WeakMap<number[], () => Query<{ value: number }>>();

/** Of these categories' threads, tags and counts, and of the text and authors of their posts. */
export async function listVersion(db: Reader, categoryIds: number[]): Promise<number> {
  let query = listQueries.get(categoryIds);
  if (!query) {
    const ofLists = prepared(() => sumOf('list', isAmong(v.id, categoryIds)));
    listQueries.set(categoryIds, (query = () => ofLists({})));
  }
  return (await db.sharedRows(query, undefined))[0]?.value ?? 0;
}

/** One for each block of threads that the search index has, which changes with any of them. */
export function blockVersions(db: Reader): Promise<Prisma.VersionModel[]> {
  return db.rows(select(v)`FROM ${v} WHERE ${v.kind} = 'block' ORDER BY ${v.id}`);
}

/** Changes whenever queued posts are merged into the postings. */
export async function postingsVersion(db: Reader): Promise<number> {
  return (await db.rows(sumOf('postings', sql`${v.id} = 0`)))[0]?.value ?? 0;
}
