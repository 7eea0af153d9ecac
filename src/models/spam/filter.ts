// The filter stores nothing. Its lessons are the posts themselves, as the moderators left them, so a
// removal teaches it at once, and an Undo or an erasure leaves no trace.

import { ROLE } from '../../access/permissions.js';
import { rightsOf } from '../../access/rights.js';
import { weigh } from '../../content/naive-bayes.js';
import { truncate } from '../../content/text.js';
import { wordsIn } from '../../content/words.js';
import { sql, type Prisma, type Reader } from '../../db/database.js';
import { amongSql } from '../../db/id-list-sql.js';
import type { Forum } from '../forum.js';
import { isEstablishedSql } from '../members/newcomers.js';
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

async function examplesWhere(db: Reader, condition: Prisma.Sql): Promise<string[][]> {
  // A removed thread's title is in no entry, so titles are taken from the threads.
  const rows = await db.$queryRaw<{ title: string; words: string }[]>`
    SELECT CASE WHEN p."position" <= 1 AND p."authorId" = t."authorId" THEN t."title" ELSE '' END AS "title",
      substr(e."words", 1, CAST(${FILTER.characters} AS INTEGER)) AS "words"
    FROM "Post" p CROSS JOIN "Thread" t CROSS JOIN "SearchEntry" e
    WHERE t."id" = p."threadId" AND e."postId" = p."id" AND ${condition}
    ORDER BY p."id" DESC LIMIT ${FILTER.mostExamples}`;
  return rows.map(({ title, words }) => [...wordsIn(title), ...words.split(' ').filter(Boolean)]);
}

function spamExamples(db: Reader): Promise<string[][]> {
  return examplesWhere(
    db,
    sql`p."id" IN (
      SELECT spam."id" FROM "Removal" r CROSS JOIN "Post" spam
      WHERE r."spamAuthorId" IS NOT NULL AND spam."removalId" = r."id" AND r."spamAuthorId" = COALESCE(spam."authorId", 0))`,
  );
}

/** Approved posts and those of established members, where any member can read them. */
function honestExamples(forum: Forum, site: Site): Promise<string[][]> {
  return examplesWhere(
    forum.db.read,
    sql`NOT p."held" AND p."removalId" IS NULL
      AND ${amongSql(sql`COALESCE(t."categoryId", 0)`, rightsOf(site, [ROLE.USER]).categories.read)}
      AND (p."heldFor" <> '' OR EXISTS (SELECT 1 FROM "Member" m WHERE m."id" = p."authorId" AND ${isEstablishedSql(forum, site)}))`,
  );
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
