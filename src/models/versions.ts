// A version is a random number that the database's triggers change whenever the rows behind it change,
// so no write can forget to. The triggers are in the migrations. Read a version before what it stands for.

import { sql, type Prisma, type Reader } from '../db/database.js';
import { amongSql } from '../db/id-list-sql.js';

/** `site` stands for settings, roles and categories, and `authors` for members' names and icons. */
export async function siteVersions(db: Reader): Promise<{ site: number; authors: number }> {
  const rows = await db.$queryRaw<Prisma.VersionModel[]>`
    SELECT * FROM "Version" WHERE "kind" IN ('site', 'authors') AND "id" = 0`;
  const valueOf = (wanted: string) => rows.find(({ kind }) => kind === wanted)?.value ?? 0;
  return { site: valueOf('site'), authors: valueOf('authors') };
}

/** Of a thread with its posts, their likes and their files. */
export function threadVersionSql(id: Prisma.Sql | number): Prisma.Sql {
  return sql`(SELECT v."value" FROM "Version" v WHERE v."kind" = 'thread' AND v."id" = ${id})`;
}

export async function threadVersion(db: Reader, id: number): Promise<number> {
  const [row] = await db.$queryRaw<
    { value: number | null }[]
  >`SELECT ${threadVersionSql(id)} AS "value"`;
  return row?.value ?? 0;
}

/** Of these categories' threads, tags and counts, and of the text of their posts. */
export async function listVersion(db: Reader, categoryIds: number[]): Promise<number> {
  const [row] = await db.$queryRaw<{ value: number | null }[]>`
    SELECT SUM("value") AS "value" FROM "Version" WHERE "kind" = 'list' AND ${amongSql(sql`"id"`, categoryIds)}`;
  return row?.value ?? 0;
}

/** One for each block of threads that the search index has, which changes with any of them. */
export function blockVersions(db: Reader): Promise<Prisma.VersionModel[]> {
  return db.$queryRaw`SELECT * FROM "Version" WHERE "kind" = 'block' ORDER BY "id"`;
}

/** Changes whenever queued posts are merged into the postings. */
export async function postingsVersion(db: Reader): Promise<number> {
  const [row] = await db.$queryRaw<
    Prisma.VersionModel[]
  >`SELECT * FROM "Version" WHERE "kind" = 'postings' AND "id" = 0`;
  return row?.value ?? 0;
}
