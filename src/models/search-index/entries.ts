// Entries are written in the transaction that writes their post. Who may see one is decided when searching.

import { plainText } from '../../content/markdown.js';
import { spaced, wordsIn } from '../../content/words.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { insertRows } from '../../db/rows.js';

type Opening = Pick<Prisma.ThreadModel, 'title' | 'firstPostId'>;

const entryFor = (text: string): string => spaced(wordsIn(text));

interface Indexed {
  id: number;
  html: string;
  title: string;
}

export function entryOf({ id, html, title }: Indexed): Prisma.SearchEntryModel {
  return { postId: id, title: entryFor(title), words: entryFor(plainText(html)) };
}

export async function indexPosts(tx: Transaction, posts: Indexed[]): Promise<void> {
  await insertRows(tx, 'SearchEntry', posts.map(entryOf));
}

export async function reindexPost(tx: Transaction, postId: number, html: string): Promise<void> {
  await tx.searchEntry.updateMany({
    where: { postId },
    data: { words: entryFor(plainText(html)) },
  });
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
    omit: { words: true },
  });
  for (const { postId, title } of entries) {
    if (title !== titles.get(postId))
      await tx.searchEntry.updateMany({ where: { postId }, data: { title: titles.get(postId) } });
  }
}
