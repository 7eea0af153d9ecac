// Entries are written in the transaction that writes their post. Who may see one is decided when searching.

import { isDeepStrictEqual } from 'node:util';
import { mapPaced, paced } from '../../base/event-loop.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { insertRows } from '../../db/rows.js';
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

/** Makes these posts' entries anew, after a change to their text or files. Returns how many differed. */
export async function reindexPosts(tx: Transaction, where: Prisma.PostWhereInput): Promise<number> {
  const posts = await tx.post.findMany({
    where,
    select: {
      id: true,
      html: true,
      attachments: FILE_NAMES,
      poll: { where: { isRemoved: false }, include: { options: { orderBy: { id: 'asc' } } } },
      searchEntry: true,
      thread: { select: { title: true, firstPostId: true } },
    },
  });
  let differing = 0;
  for (const { thread, searchEntry, ...post } of posts) {
    const title = post.id === thread.firstPostId ? thread.title : '';
    const entry = await paced(() => entryOf({ ...post, title }));
    if (isDeepStrictEqual(entry, searchEntry)) continue;
    await tx.searchEntry.upsert({ where: { postId: post.id }, create: entry, update: entry });
    differing++;
  }
  return differing;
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
