// The postings say how often each word occurs in each thread's public posts, and in its title. One row
// holds one word for a block of threads, so the commonest word of 100,000 threads is read in 100 rows.

import type { Prisma, Reader } from '../../db/database.js';
import { select, table } from '../../db/select.js';
import { isIn } from '../../db/sql.js';

/** The triggers in the migrations divide by this too. */
export const BLOCK_SIZE = 1024;

/** Stands for any word, and so its postings are the lengths of the threads. */
export const ANY_WORD = '';

/** Indexed by a thread's id, or by its place in a block. */
export interface Counts {
  inPosts: Int32Array;
  inTitle: Int16Array;
}

export const blockOf = (threadId: number): number => (threadId / BLOCK_SIZE) | 0;

export function noCounts(size: number): Counts {
  return { inPosts: new Int32Array(size), inTitle: new Int16Array(size) };
}

export function clearCounts({ inPosts, inTitle }: Counts): void {
  inPosts.fill(0);
  inTitle.fill(0);
}

export function hasWord({ inPosts, inTitle }: Counts, at: number): boolean {
  return (inPosts[at] ?? 0) > 0 || (inTitle[at] ?? 0) > 0;
}

export function addCount(counts: Counts, at: number, inPosts: number, inTitle: number): void {
  counts.inPosts[at] = (counts.inPosts[at] ?? 0) + inPosts;
  counts.inTitle[at] = (counts.inTitle[at] ?? 0) + inTitle;
}

/**
 * For each thread with the word: its distance from the one before, doubled, plus one if a count for the
 * title follows that for the posts. Each number takes seven bits a byte, lowest first.
 */
export function encodePostings({ inPosts, inTitle }: Counts): Buffer<ArrayBuffer> {
  const bytes: number[] = [];
  const write = (value: number) => {
    for (; value > 127; value >>>= 7) bytes.push((value & 127) | 128);
    bytes.push(value);
  };
  for (let at = 0, before = 0; at < inPosts.length; at++) {
    const posts = inPosts[at] ?? 0;
    const title = inTitle[at] ?? 0;
    if (posts <= 0 && title <= 0) continue;
    write(2 * (at - before) + Number(title > 0));
    write(Math.max(0, posts));
    if (title > 0) write(title);
    before = at;
  }
  return Buffer.from(bytes);
}

/** Adds a row to the counts, in which its block begins at `start`. */
export function addPostings(counts: Counts, start: number, bytes: Uint8Array): void {
  const { inPosts, inTitle } = counts;
  let next = 0;
  const read = () => {
    let byte = bytes[next++] ?? 0;
    let value = byte & 127;
    for (let shift = 7; byte > 127; shift += 7) {
      byte = bytes[next++] ?? 0;
      value |= (byte & 127) << shift;
    }
    return value;
  };
  for (let at = start; next < bytes.length;) {
    const distance = read();
    at += distance >> 1;
    inPosts[at] = (inPosts[at] ?? 0) + read();
    if (distance & 1) inTitle[at] = (inTitle[at] ?? 0) + read();
  }
}

export function readPostings(
  db: Reader,
  blocks: number[],
  words: string[],
): Promise<Prisma.SearchPostingsModel[]> {
  const s = table('SearchPostings');
  return db.rows(select(s)`FROM ${s} WHERE ${isIn(s.block, blocks)} AND ${isIn(s.word, words)}`);
}
