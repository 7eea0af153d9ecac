// Entries are written in the transaction that writes their post. Who may see one is decided when searching.

import { mapPaced } from '../../base/event-loop.js';
import type { Prisma, RowReader, Transaction } from '../../db/database.js';
import { insertRows } from '../../db/rows.js';
import { orNull, p, pick, select, t, table } from '../../db/select.js';
import { isIn, sql } from '../../db/sql.js';
import { entryFor, wordsOf, type Searchable } from './words.js';

type Opening = Pick<Prisma.ThreadModel, 'title' | 'firstPostId'>;

/** With its words, if they have been found already. */
type Indexed = Searchable & { id: number; title: string; words?: string };

export const FILE_NAMES = { select: { name: true }, orderBy: { id: 'asc' } } as const;

function entryOf(post: Indexed): Prisma.SearchEntryModel {
  return { postId: post.id, title: entryFor(post.title), words: post.words ?? wordsOf(post) };
}

export async function indexPosts(tx: Transaction, posts: Indexed[]): Promise<void> {
  await insertRows(tx, 'SearchEntry', await mapPaced(posts, entryOf));
}

const [e, file] = [table('SearchEntry'), table('Attachment')];
const [poll, option] = [table('Poll'), table('PollOption')];

/** The entries that these posts should have, where theirs is another or missing. */
export async function staleEntries(
  db: RowReader,
  ids: number[],
): Promise<Prisma.SearchEntryModel[]> {
  const posts = await db.rows(
    select(pick(p, 'id', 'html'), pick(e, 'title', 'words'), {
      threadTitle: sql<string>`CASE WHEN ${t.firstPostId} = ${p.id} THEN ${t.title} ELSE '' END`,
      question: orNull(poll.question),
    })`FROM ${p} JOIN ${t} ON ${t.id} = ${p.threadId} LEFT JOIN ${e} ON ${e.postId} = ${p.id}
      LEFT JOIN ${poll} ON ${poll.postId} = ${p.id} AND NOT ${poll.isRemoved} WHERE ${isIn(p.id, ids)}`,
  );
  const files = await db.rows(
    select(
      pick(file, 'postId', 'name'),
    )`FROM ${file} WHERE ${isIn(file.postId, ids)} ORDER BY ${file.id}`,
  );
  const options = await db.rows(
    select(option)`FROM ${option} WHERE ${isIn(option.postId, ids)} ORDER BY ${option.id}`,
  );
  const entries = await mapPaced(posts, ({ id, html, threadTitle, question, title, words }) => {
    const isOwn = ({ postId }: { postId: number | null }) => postId === id;
    const entry = entryOf({
      id,
      html,
      title: threadTitle,
      attachments: files.filter(isOwn),
      poll: question === null ? null : { question, options: options.filter(isOwn) },
    });
    return entry.title === title && entry.words === words ? [] : entry;
  });
  return entries.flat();
}

/** Makes these posts' entries anew, after a change to their text or files. */
export async function reindexPosts(tx: Transaction, where: Prisma.PostWhereInput): Promise<void> {
  const ids = (await tx.post.findMany({ where, select: { id: true } })).map(({ id }) => id);
  for (const entry of await staleEntries(tx, ids))
    await tx.searchEntry.upsert({ where: { postId: entry.postId }, create: entry, update: entry });
}

/** A title is found with its thread's first public post, whichever that now is. */
export async function indexTitles(
  tx: Transaction,
  before: Opening[],
  after: Opening[],
): Promise<void> {
  const titles = new Map([
    ...before.map(({ firstPostId }) => [firstPostId ?? 0, ''] as const),
    ...after.map(({ firstPostId, title }) => [firstPostId ?? 0, entryFor(title)] as const),
  ]);
  const entries = await tx.searchEntry.findMany({
    where: { postId: { in: [...titles.keys()] } },
    select: { postId: true, title: true },
  });
  for (const { postId, title } of entries) {
    if (title !== titles.get(postId))
      await tx.searchEntry.updateMany({ where: { postId }, data: { title: titles.get(postId) } });
  }
}
