// What lets any node tell that a form has been sent before, and find the response that it got.

import { setTimeout as sleep } from 'node:timers/promises';
import { after } from '../../base/time.js';
import { insert, onConflict, update } from '../../db/rows.js';
import { pick, select, table } from '../../db/select.js';
import { sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';

const POLL_MS = 25;

const [form, later] = [table('SentForm'), table('SentForm', 'later')];

/** A browser that has done something else since means it anew, as in Like, Unlike, Back and Like. */
const isOvertaken = sql`EXISTS (SELECT 1 FROM ${later}
  WHERE ${later.browser} = ${form.browser} AND ${later.sentAt} > ${form.sentAt})`;

/** The response to an earlier send of this form. Waits for one that is still being acted on. */
export async function earlierResponse(forum: Forum, key: string): Promise<string | undefined> {
  for (let hasWaited = false; ; hasWaited = true) {
    const [sent] = await forum.db.read.rows(select({ response: form.response })`FROM ${form}
      WHERE ${form.key} = ${key} AND ${form.expiresAt} > ${forum.now()}
        AND (${hasWaited} OR ${form.response} IS NULL OR NOT ${isOvertaken})`);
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
async function note(forum: Forum, statement: Sql): Promise<void> {
  await forum.db
    .executeWithoutLock(statement)
    .catch((error: unknown) => forum.log.warn({ err: error }, 'a sent form could not be noted'));
}

export function sweepSentForms(forum: Forum): Promise<void> {
  return note(forum, sql`DELETE FROM ${form} WHERE ${form.expiresAt} <= ${forum.now()}`);
}

function holdClaim(forum: Forum, key: string): Claim {
  const isRunning = sql`${form.key} = ${key} AND ${form.response} IS NULL`;
  const store = (response: string | null, milliseconds: number) =>
    note(
      forum,
      sql`${update(form, { response, expiresAt: after(forum.now(), milliseconds) })} WHERE ${isRunning}`,
    );
  const renewal = setInterval(() => void store(null, forum.timeoutMs), forum.timeoutMs / 3);
  let ending: Promise<void> | undefined;
  const end = (how: () => Promise<void>) => {
    clearInterval(renewal);
    return (ending ??= how());
  };
  return {
    keep: (response, milliseconds) => end(() => store(response, milliseconds)),
    release: () => end(() => note(forum, sql`DELETE FROM ${form} WHERE ${isRunning}`)),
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
    ${insert(form, [{ key, browser, sentAt: now, expiresAt: after(now, forum.timeoutMs) }])}
    ${onConflict(form, ['key'], (excluded) => pick(excluded, 'sentAt', 'expiresAt', 'response'))}
    WHERE ${form.expiresAt} <= ${now} OR (${form.response} IS NOT NULL AND ${isOvertaken})`);
  return claimed ? holdClaim(forum, key) : undefined;
}
