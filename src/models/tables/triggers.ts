// The triggers that do more than change a version. scripts/triggers.ts writes them for each database.

import { PUBLIC_POST } from '../../access/visibility.js';
import type { Dialect } from '../../config/urls.js';
import { matches } from '../../db/filters.js';
import { MODELS } from '../../db/generated/models.js';
import { table, type Column, type Model } from '../../db/select.js';
import { compile } from '../../db/sql.js';
import { LIKE } from '../likes.js';
import { PERIOD_BITS } from '../threads/offsets.js';
import type { Row, Trigger, VersionChange } from './declaration.js';

export function rowOf<M extends Model>(model: M, alias = `"${model}"`): Row<M> {
  const names = Object.keys(MODELS[model].columns);
  return Object.fromEntries(names.map((name) => [name, `${alias}."${name}"`])) as Row<M>;
}

/** A row that has the `key` already is left as it is, unless there is an `update`. */
export function upsert<M extends Model>(
  model: M,
  values: Row<M>,
  source: string,
  update?: { key: Column<M>[]; set: Column<M>; to: string },
): string {
  const stored = update && rowOf(model)[update.set];
  const conflict = update
    ? `("${update.key.join('", "')}") DO UPDATE SET "${update.set}" = ${update.to} WHERE ${stored} <> ${update.to}`
    : 'DO NOTHING';
  return `INSERT INTO "${model}" ("${Object.keys(values).join('", "')}")
    SELECT ${Object.values(values).join(', ')} ${source}
    ON CONFLICT ${conflict}`;
}

/** Without a WHERE, SQLite would take ON CONFLICT for part of a join. */
const ALWAYS = 'WHERE TRUE';

const periodOf = ({ lastPostAt }: Row<'Thread'>, dialect: Dialect) =>
  `${dialect === 'sqlite' ? lastPostAt : `(EXTRACT(EPOCH FROM ${lastPostAt}) * 1000)::bigint`} >> ${PERIOD_BITS}`;

const counting = (threads: string) => (row: Row<'Thread'>, dialect: Dialect) =>
  upsert(
    'ThreadCount',
    { pinned: row.pinned, period: periodOf(row, dialect), categoryId: row.categoryId, threads },
    `WHERE ${row.state} = 'visible' AND ${row.categoryId} IS NOT NULL`,
    {
      key: ['pinned', 'period', 'categoryId'],
      set: 'threads',
      to: `${rowOf('ThreadCount').threads} + ${threads}`,
    },
  );

export const COUNT_THREADS: Trigger<'Thread'> = {
  name: 'count',
  watches: (row, dialect) => [row.state, row.categoryId, row.pinned, periodOf(row, dialect)],
  old: counting('-1'),
  new: counting('1'),
};

const asRelated = (row: Row<'Thread'>): string[] => [
  row.title,
  row.tags,
  row.categoryId,
  row.state,
  row.answerId,
];
const related = rowOf('RelatedThread');

/** A thread's page shows its related threads. */
export const THREADS_THAT_OFFER_IT: VersionChange<'Thread'> = {
  kind: 'thread',
  on: ['update', 'delete'],
  watches: asRelated,
  of: ({ id }) => [related.threadId, `FROM "RelatedThread" WHERE ${related.relatedId} = ${id}`],
};

/**
 * Cached pages show a member beside their posts, and under those that they like unless they are suspended
 * for good. A deletion needs none of this, as it changes those posts.
 */
export function pagesThatShowThem(columns: Column<'Member'>[]): VersionChange<'Member'>[] {
  const [post, thread, like] = [rowOf('Post'), rowOf('Thread'), rowOf('Reaction')];
  const watches = (row: Row<'Member'>) => columns.map((name) => row[name]);
  return [
    {
      kind: 'thread',
      on: ['update'],
      watches,
      of: ({ id }) => [post.threadId, `FROM "Post" WHERE ${post.authorId} = ${id} GROUP BY 2`],
    },
    {
      kind: 'list',
      on: ['update'],
      watches,
      of: ({ id }) => [
        thread.categoryId,
        `FROM "Thread" WHERE ${thread.id} IN (SELECT ${post.threadId} FROM "Post" WHERE ${post.authorId} = ${id})
    AND COALESCE(${thread.categoryId}, 0) > 0 GROUP BY 2`,
      ],
    },
    {
      kind: 'thread',
      on: ['update'],
      watches: (row) => [row.displayName, row.suspendedUntil],
      of: ({ id }) => [
        post.threadId,
        `FROM "Reaction" CROSS JOIN "Post" WHERE ${like.memberId} = ${id} AND ${like.emoji} = '${LIKE}'
    AND ${post.id} = ${like.postId} GROUP BY 2`,
      ],
    },
  ];
}

export const QUEUE_RELATED: Trigger<'Thread'> = {
  name: 'queue',
  watches: asRelated,
  new: ({ id }) =>
    upsert('RelatedQueue', { threadId: id, isNew: 'TRUE' }, ALWAYS, {
      key: ['threadId'],
      set: 'isNew',
      to: 'TRUE',
    }),
};

/** Before a post or its entry first changes, what the postings count of it is put aside. */
function queuePost(id: string, dialect: Dialect): string {
  const [post, { postId, title, words }] = [rowOf('Post'), rowOf('SearchEntry')];
  const isPublic = compile(matches(table('Post'), PUBLIC_POST), dialect).text;
  const threadId = `CASE WHEN ${isPublic} THEN ${post.threadId} END`;
  return upsert(
    'SearchChange',
    { postId, threadId, title, words },
    `FROM "Post" JOIN "SearchEntry" ON ${postId} = ${post.id} WHERE ${post.id} = ${id}`,
  );
}

export const QUEUE_POST: Trigger<'Post'> = {
  name: 'queue',
  before: true,
  watches: (row) => [
    row.threadId,
    ...(Object.keys(PUBLIC_POST) as Column<'Post'>[]).map((name) => row[name]),
  ],
  old: ({ id }, dialect) => queuePost(id, dialect),
};

/** SQLite's full-text tables hold no text, and so must be told the words that they are to forget. */
const fullText = (index: string, words: (row: Row<'SearchEntry'>) => string) =>
  ({
    name: index,
    dialect: 'sqlite',
    old: (row) => `INSERT INTO "${index}" ("${index}", rowid, "words")
    SELECT 'delete', ${row.postId}, ${words(row)} WHERE ${words(row)} <> ''`,
    new: (row) => `INSERT INTO "${index}" (rowid, "words")
    SELECT ${row.postId}, ${words(row)} WHERE ${words(row)} <> ''`,
  }) satisfies Trigger<'SearchEntry'>;

export const INDEX_ENTRY: Trigger<'SearchEntry'>[] = [
  { name: 'queue', before: true, old: ({ postId }, dialect) => queuePost(postId, dialect) },
  {
    name: 'queue',
    on: ['insert'],
    new: ({ postId }) =>
      upsert('SearchChange', { postId, threadId: 'NULL', title: "''", words: "''" }, ALWAYS),
  },
  fullText('SearchIndex', ({ title, words }) => `${title} || ${words}`),
  fullText('TitleIndex', ({ title }) => title),
];
