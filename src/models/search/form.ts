import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { daysBetween } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import { typedHandle } from '../../content/text.js';
import { sql, type Prisma } from '../../db/database.js';
import { blankOr, day, id, line } from '../forms/fields.js';
import { withinCategorySql } from '../threads/listing.js';
import { tag, tagKey } from '../threads/tags.js';

const CHOOSE = 'Choose from the list.';

export const searchForm = z.object({
  q: line(LIMITS.query).default('').describe('Words, and "quoted phrases".'),
  categoryId: blankOr(id()),
  tag: blankOr(tag),
  author: blankOr(line(LIMITS.displayName)).describe('A handle or a display name.'),
  from: blankOr(day),
  to: blankOr(day),
  threadId: blankOr(id()).describe('Searches within this thread.'),
  status: blankOr(z.enum(['solved', 'unanswered'], CHOOSE)).describe(
    'Threads with an accepted answer, or with no reply.',
  ),
  sort: blankOr(z.enum(['relevance', 'newest'], CHOOSE)),
});

export type Search = z.infer<typeof searchForm>;

const given = (filters: unknown[]) =>
  filters.filter((filter) => typeof filter === 'object') as Prisma.Sql[];

/** What a post `p` must be. */
export function postFiltersOf(viewer: Viewer, { author, ...days }: Search): Prisma.Sql[] {
  const { gte, lt } = daysBetween(days, viewer.locale.timeZone);
  const name = author && typedHandle(author);
  return given([
    name &&
      sql`p."authorId" IN (SELECT "id" FROM "Member" WHERE "handle" = ${name} OR "nameKey" = ${name})`,
    gte && sql`p."createdAt" >= ${gte}`,
    lt && sql`p."createdAt" < ${lt}`,
  ]);
}

/** What its thread `t` must be. */
export function threadFiltersOf(
  viewer: Viewer,
  { categoryId, tag, threadId, status }: Search,
): Prisma.Sql[] {
  return given([
    categoryId && withinCategorySql(viewer, categoryId),
    tag && sql`t."id" IN (SELECT "threadId" FROM "ThreadTag" WHERE "tag" = ${tagKey(tag)})`,
    threadId && sql`t."id" = ${threadId}`,
    status && (status === 'solved' ? sql`t."answerId" IS NOT NULL` : sql`t."postCount" = 1`),
  ]);
}
