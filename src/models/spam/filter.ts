// The filter stores nothing. Its lessons are the posts themselves, as the moderators left them, so a
// removal teaches it at once, and an Undo or an erasure leaves no trace.

import { ROLE } from '../../access/permissions.js';
import { rightsOf } from '../../access/rights.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import { weigh } from '../../content/naive-bayes.js';
import { truncate } from '../../content/text.js';
import { wordsIn } from '../../content/words.js';
import type { Reader } from '../../db/database.js';
import { postMatches } from '../../db/filters.js';
import { m, orZero, p, pick, select, t, table } from '../../db/select.js';
import { sql, type Sql } from '../../db/sql.js';
import { LARGEST_ID } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { isNewcomer } from '../members/newcomers.js';
import type { Site } from '../site/site.js';

export const FILTER = {
  /** Before it holds anything. */
  fewestSpam: 10,
  fewestHonest: 30,
  /** Of each kind, the newest. */
  mostExamples: 1000,
  /** Of an example, and of the post that is judged. */
  characters: 2000,
  /** It holds at odds of 9 to 1. */
  threshold: Math.log(9),
} as const;

const e = table('SearchEntry');

const selectExamples = select(pick(p, 'id', 'authorId', 'heldFor'), {
  newcomerUntil: m.newcomerUntil,
  // A removed thread's title is in no entry, so titles are taken from the threads.
  title: sql<string>`CASE WHEN ${p.position} <= 1 AND ${p.authorId} = ${t.authorId} THEN ${t.title} ELSE '' END`,
  words: sql<string>`substr(${e.words}, 1, CAST(${FILTER.characters} AS INTEGER))`,
});

const latestWhere = (db: Reader, condition: Sql) =>
  db.rows(selectExamples`FROM ${p} CROSS JOIN ${t} CROSS JOIN ${e} LEFT JOIN ${m} ON ${m.id} = ${p.authorId}
    WHERE ${t.id} = ${p.threadId} AND ${e.postId} = ${p.id} AND ${condition}
    ORDER BY ${p.id} DESC LIMIT ${FILTER.mostExamples}`);

function wordsOf({ title, words }: { title: string; words: string }): string[] {
  return [...wordsIn(title), ...words.split(' ').filter(Boolean)];
}

async function spamExamples(db: Reader): Promise<string[][]> {
  const [r, spam] = [table('Removal', 'r'), table('Post', 'spam')];
  const isSpam = sql`${p.id} IN (SELECT ${spam.id} FROM ${r} CROSS JOIN ${spam}
    WHERE ${r.spamAuthorId} IS NOT NULL AND ${spam.removalId} = ${r.id} AND ${r.spamAuthorId} = ${orZero(spam.authorId)})`;
  return (await latestWhere(db, isSpam)).map(wordsOf);
}

/** Approved posts and those of established members, where any member can read them. */
async function honestExamples(forum: Forum, site: Site): Promise<string[][]> {
  const thread = { categoryId: { in: rightsOf(site, [ROLE.USER]).categories.read } };
  const examples: string[][] = [];
  for (
    let before: number | undefined = LARGEST_ID;
    before && examples.length < FILTER.mostExamples;
  ) {
    const where = postMatches({ ...PUBLIC_POST, thread, id: { lt: before } });
    const posts = await latestWhere(forum.db.read, where);
    for (const { authorId: id, heldFor, newcomerUntil, ...text } of posts)
      if (heldFor || (id && !isNewcomer(forum, site, { id, newcomerUntil })))
        examples.push(wordsOf(text));
    before = posts.at(-1)?.id;
  }
  return examples.slice(0, FILTER.mostExamples);
}

export async function countExamples(
  forum: Forum,
  site: Site,
): Promise<{ spam: number; honest: number }> {
  return {
    spam: (await spamExamples(forum.db.read)).length,
    honest: (await honestExamples(forum, site)).length,
  };
}

/** The words that make a text look like spam, or nothing if it does not. */
export async function signsOfSpam(
  forum: Forum,
  site: Site,
  text: string,
): Promise<string[] | undefined> {
  const spam = await spamExamples(forum.db.read);
  const honest = spam.length >= FILTER.fewestSpam ? await honestExamples(forum, site) : [];
  if (honest.length < FILTER.fewestHonest) return undefined;

  const evidence = weigh(wordsIn(truncate(text, FILTER.characters)), { spam, honest });
  if (evidence.reduce((sum, { weight }) => sum + weight, 0) < FILTER.threshold) return undefined;
  return evidence
    .filter(({ weight }) => weight > 0)
    .slice(0, 5)
    .map(({ feature }) => feature);
}
