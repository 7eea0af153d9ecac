// A version is a random number that the database's triggers change whenever the rows behind it change,
// so no write can forget to. Each table declares which, in models/tables/.
// Read a version before what it stands for.

import type { Prisma, Reader } from '../db/database.js';
import { matches } from '../db/filters.js';
import { first, select, sum, table } from '../db/select.js';
import { isAmong, sql, type Sql } from '../db/sql.js';

const v = table('Version');

/** Of the settings, roles and categories. */
export async function siteVersion(db: Reader): Promise<number> {
  const [row] = await db.rows(
    select({ value: v.value })`FROM ${v} WHERE ${v.kind} = 'site' AND ${v.id} = 0`,
  );
  return row?.value ?? 0;
}

/** Of a thread with its posts, their authors, likes and files. */
export function versionOfThread(id: Sql<number>): Sql<number | null> {
  return first(v.value)`FROM ${v} WHERE ${v.kind} = 'thread' AND ${v.id} = ${id}`;
}

async function versionOf(db: Reader, kind: string, which: Sql): Promise<number> {
  const [row] = await db.rows(
    select({ value: sum(v.value) })`FROM ${v} WHERE ${matches(v, { kind })} AND ${which}`,
  );
  return row?.value ?? 0;
}

export function threadVersion(db: Reader, id: number): Promise<number> {
  return versionOf(db, 'thread', sql`${v.id} = ${id}`);
}

/** Of these categories' threads, tags and counts, and of the text and authors of their posts. */
export function listVersion(db: Reader, categoryIds: number[]): Promise<number> {
  return versionOf(db, 'list', isAmong(v.id, categoryIds));
}

/** One for each block of threads that the search index has, which changes with any of them. */
export function blockVersions(db: Reader): Promise<Prisma.VersionModel[]> {
  return db.rows(select(v)`FROM ${v} WHERE ${v.kind} = 'block' ORDER BY ${v.id}`);
}

/** Changes whenever queued posts are merged into the postings. */
export function postingsVersion(db: Reader): Promise<number> {
  return versionOf(db, 'postings', sql`${v.id} = 0`);
}
