// Searches with a known right answer, made from a Stack Exchange dump, and a plain BM25 index to compare with.

import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { z } from 'zod';
import { readRows } from '../../src/importers/stackexchange/rows.js';
import { random } from './prose.js';

export interface Question {
  id: number;
  title: string;
}

export interface Trial {
  query: string;
  /** The questions, any of which counts as found. */
  wanted: number[];
}

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
const pick = (count: number): number => Math.floor(random() * count);

/** A question's title should find the questions that members linked it to. */
export async function byLinks(dump: string, questions: Question[]): Promise<Trial[]> {
  const link = z.object({ PostId: z.string(), RelatedPostId: z.string() });
  const links: z.infer<typeof link>[] = [];
  for await (const each of readRows(join(dump, 'PostLinks.xml'), link, () => undefined))
    links.push(each);
  const known = new Set(questions.map(({ id }) => id));
  return questions
    .map(({ id, title }) => ({
      query: title,
      wanted: links
        .filter(({ PostId }) => Number(PostId) === id)
        .map(({ RelatedPostId }) => Number(RelatedPostId))
        .filter((other) => other !== id && known.has(other)),
    }))
    .filter(({ wanted }) => wanted.length > 0);
}

/** The three longest words of each title, in their order, with one of them changed. */
function byThreeWords(questions: Question[], change: (word: string) => string): Trial[] {
  return questions.flatMap(({ id, title }) => {
    const all = [...new Set(wordsOf(title))].filter((word) => /^[a-z]{4,}$/.test(word));
    const longest = all.toSorted((a, b) => b.length - a.length).slice(0, 3);
    const [words, at] = [all.filter((word) => longest.includes(word)), pick(3)];
    if (words.length < 3) return [];
    return { query: words.with(at, change(words[at] ?? '')).join(' '), wanted: [id] };
  });
}

export const byOtherForm = (questions: Question[]): Trial[] =>
  byThreeWords(questions, (word) => {
    const bare = word.replace(/(?<=...)(ing|ed|(?<!s)s)$/, '');
    return bare === word ? `${word}s` : bare;
  });

export const bySwap = (questions: Question[]): Trial[] =>
  byThreeWords(questions, (word) => {
    const places = [...word.matchAll(/(?=(.)(?!\1).)/g)].map(({ index }) => index);
    const at = places[pick(places.length)] ?? 0;
    return word.slice(0, at) + word.charAt(at + 1) + word.charAt(at) + word.slice(at + 2);
  });

/** SQLite's FTS5 over whole threads: Porter's stems, any word matching, titles weighted 3. */
export function plainBm25(threads: (Question & { text: string })[]): (query: string) => number[] {
  const db = new Sqlite().exec(
    `CREATE VIRTUAL TABLE threads USING fts5(title, text, tokenize = porter)`,
  );
  const insert = db.prepare(
    'INSERT INTO threads (rowid, title, text) VALUES (CAST(? AS INTEGER), ?, ?)',
  );
  for (const { id, title, text } of threads) insert.run(id, title, text);
  const search = db
    .prepare<[string], number>(
      'SELECT rowid FROM threads WHERE threads MATCH ? ORDER BY bm25(threads, 3, 1) LIMIT 10',
    )
    .pluck();
  return (query) => search.all(`"${wordsOf(query).join('" OR "')}"`);
}
