import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { daysBetween } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import { typedHandle } from '../../content/text.js';
import { m, p } from '../../db/select.js';
import { sql, type Sql } from '../../db/sql.js';
import { blankOr, day, id, line } from '../forms/fields.js';
import { tag } from '../threads/tags.js';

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

export const hasFilters = ({
  categoryId,
  tag,
  author,
  from,
  to,
  threadId,
  status,
}: Search): boolean => [categoryId, tag, author, from, to, threadId, status].some(Boolean);

/** What a post `p` must be. */
export function postFiltersOf(viewer: Viewer, { author, ...days }: Search): Sql[] {
  const { gte, lt } = daysBetween(days, viewer.locale.timeZone);
  const name = author && typedHandle(author);
  return [
    name &&
      sql`${p.authorId} IN (SELECT ${m.id} FROM ${m} WHERE ${m.handle} = ${name} OR ${m.nameKey} = ${name})`,
    gte && sql`${p.createdAt} >= ${gte}`,
    lt && sql`${p.createdAt} < ${lt}`,
  ].filter((filter) => typeof filter === 'object');
}
