import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { listedThreads } from '../../access/visibility.js';
import { LIMITS } from '../../config/limits.js';
import { fold } from '../../content/text.js';
import type { Transaction } from '../../db/database.js';
import { line, listed } from '../forms/fields.js';
import type { Forum } from '../forum.js';

const LISTED = 500;

/** Persian and the Indic scripts write these inside a word. */
const JOINERS = /\p{Join_Control}/gu;
const STRAY = new RegExp(
  String.raw`(?<![[\p{L}\p{M}]--\p{sc=Latin}])\p{Join_Control}|\p{Join_Control}(?![\p{L}\p{M}\p{Join_Control}])|[\u00AD\u2060]`,
  'gv',
);

/** Lower case, with hyphens for spaces. `c++`, `c#` and `.net` keep their marks. */
export function cleanTag(text: string): string {
  const words =
    fold(text)
      .replace(/^#/, '')
      .replace(STRAY, '')
      // What the Turkish `İ` becomes in lower case.
      .replace(/i\u0307+/g, 'i')
      .match(/[\p{L}\p{M}\p{N}\p{Join_Control}+#.]+/gu) ?? [];
  return /[\p{L}\p{N}]/u.test(words.join()) ? words.join('-') : '';
}

/** What threads are listed under. People type the same word with a joiner or with a space. */
export function tagKey(tag: string): string {
  return tag.replace(JOINERS, '-');
}

/** Each tag once, in its first spelling. */
export function distinctTags(all: string[]): string[] {
  const spellings = new Map<string, string>();
  for (const tag of all) if (!spellings.has(tagKey(tag))) spellings.set(tagKey(tag), tag);
  return [...spellings.values()];
}

export const tag = z
  .string('This must be text.')
  .overwrite(cleanTag)
  .min(1, 'A tag needs a letter or a digit.')
  .pipe(line(LIMITS.tag));

export const tags = listed(
  /[,，、;；،؛]/,
  z
    .array(tag, 'This must be a list.')
    .overwrite(distinctTags)
    .refine((all) => all.length <= LIMITS.tags, {
      error: 'Use at most {max} tags.',
      params: { max: LIMITS.tags },
    })
    .optional(),
);

export function tagsOf(thread: { tags: string }): string[] {
  return thread.tags.split(' ').filter(Boolean);
}

/** The fields that give a thread these tags. */
export function tagging(all: string[]): { tags: string; tagged: { create: { tag: string }[] } } {
  const tags = distinctTags(all);
  return { tags: tags.join(' '), tagged: { create: tags.map((tag) => ({ tag: tagKey(tag) })) } };
}

export async function retag(tx: Transaction, threadId: number, all: string[]): Promise<void> {
  await tx.threadTag.deleteMany({ where: { threadId } });
  await tx.thread.update({ where: { id: threadId }, data: tagging(all) });
}

/** By key, those that a thread which this viewer can list spells with a joiner. */
async function joinedSpellings({ db }: Forum, viewer: Viewer): Promise<Map<string, string>> {
  const threads = await db.read.thread.groupBy({
    by: ['tags'],
    where: {
      AND: listedThreads(viewer),
      OR: ['\u200C', '\u200D'].map((contains) => ({ tags: { contains } })),
    },
    orderBy: { tags: 'asc' },
    take: 10 * LISTED,
  });
  const joined = threads.flatMap(tagsOf).filter((tag) => tag !== tagKey(tag));
  return new Map(joined.map((tag) => [tagKey(tag), tag]));
}

/** The most used, counted over the threads that this viewer can list. */
export async function listTags(
  forum: Forum,
  viewer: Viewer,
): Promise<{ name: string; threadCount: number }[]> {
  const counts = await forum.db.read.threadTag.groupBy({
    by: ['tag'],
    where: { thread: listedThreads(viewer) },
    _count: true,
    orderBy: [{ _count: { tag: 'desc' } }, { tag: 'asc' }],
    take: LISTED,
  });
  const mayBeJoined = counts.some(({ tag }) => /\P{ASCII}-/u.test(tag));
  const spellings = mayBeJoined ? await joinedSpellings(forum, viewer) : undefined;
  return counts.map(({ tag, _count }) => ({
    name: spellings?.get(tag) ?? tag,
    threadCount: _count,
  }));
}
