// What lets any node tell that a form has been sent before, and find the response that it got.

import { setTimeout as sleep } from 'node:timers/promises';
import { after } from '../../base/time.js';
import { type Prisma, sql } from '../../db/database.js';
import type { Forum } from '../forum.js';

const POLL_MS = 25;

/** A browser that has done something else since means it anew, as in Like, Unlike, Back and Like. */
const isOvertaken = sql`EXISTS (SELECT 1 FROM "SentForm" later
  WHERE later."browser" = "SentForm"."browser" AND later."sentAt" > "SentForm"."sentAt")`;

/** The response to an earlier send of this form. Waits for one that is still being acted on. */
export async function earlierResponse(forum: Forum, key: string): Promise<string | undefined> {
  for (let hasWaited = false; ; hasWaited = true) {
    const [sent] = await forum.db.read.$queryRaw<{ response: string | null }[]>`
      SELECT "response" FROM "SentForm" WHERE "key" = ${key} AND "expiresAt" > ${forum.now()}
        AND (${hasWaited} OR "response" IS NULL OR NOT ${isOvertaken})`;
    if (sent?.response !== null) return sent?.response;
    await sleep(POLL_MS);
  }
}

/** The right to act on a form. It lapses soon after its node has died, so that the form can be sent again. */
export interface Claim {
  keep(response: string, milliseconds: number): Promise<void>;
  /** Does nothing once a response has been kept. */
  release(): Promise<void>;
}

/** What a form did stands, whether or not this can be noted. */
async function note(forum: Forum, statement: Prisma.Sql): Promise<void> {
  await forum.db
    .executeWithoutLock(statement)
    .catch((error: unknown) => forum.log.warn({ err: error }, 'a sent form could not be noted'));
}

export function sweepSentForms(forum: Forum): Promise<void> {
  return note(forum, sql`DELETE FROM "SentForm" WHERE "expiresAt" <= ${forum.now()}`);
}

function holdClaim(forum: Forum, key: string): Claim {
  const isRunning = sql`"key" = ${key} AND "response" IS NULL`;
  const update = (response: string | null, milliseconds: number) =>
    note(
      forum,
      sql`UPDATE "SentForm" SET "response" = ${response},
      "expiresAt" = ${after(forum.now(), milliseconds)} WHERE ${isRunning}`,
    );
  const renewal = setInterval(() => void update(null, forum.timeoutMs), forum.timeoutMs / 3);
  let ending: Promise<void> | undefined;
  const end = (how: () => Promise<void>) => {
    clearInterval(renewal);
    return (ending ??= how());
  };
  return {
    keep: (response, milliseconds) => end(() => update(response, milliseconds)),
    release: () => end(() => note(forum, sql`DELETE FROM "SentForm" WHERE ${isRunning}`)),
  };
}

/** Gives nothing if another request has the form, or has just responded to it. */
export async function claimForm(
  forum: Forum,
  key: string,
  browser: string,
): Promise<Claim | undefined> {
  const now = forum.now();
  const claimed = await forum.db.executeWithoutLock(sql`
    INSERT INTO "SentForm" ("key", "browser", "sentAt", "expiresAt")
    VALUES (${key}, ${browser}, ${now}, ${after(now, forum.timeoutMs)})
    ON CONFLICT ("key") DO UPDATE
      SET "sentAt" = excluded."sentAt", "expiresAt" = excluded."expiresAt", "response" = NULL
    WHERE "SentForm"."expiresAt" <= ${now} OR ("SentForm"."response" IS NOT NULL AND ${isOvertaken})`);
  return claimed ? holdClaim(forum, key) : undefined;
}
