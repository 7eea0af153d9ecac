// How long something takes, and how long a guest and a member wait meanwhile.

import { setTimeout as sleep } from 'node:timers/promises';
import { countQueued } from '../../src/models/search-index/changes.js';
import { MERGE } from '../../src/models/search-index/upkeep.js';

const PAUSE_MS = 10;
/** For how long the work that follows an action is watched. */
const AFTERMATH_MS = 3000;
const LONGEST_JOB_MS = 180_000;

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Sends a request to the timed server with a visitor's cookies. Only a refusal is kept, as a backup would stall this process. */
export async function send({ server, url }, by, path, { headers, ...options } = {}) {
  const response = await fetch(server.url + path, {
    redirect: 'manual',
    // A server that has stalled closes its idle connections, under the requests that wait on them.
    headers: {
      Connection: 'close',
      ...(by && { cookie: await by.jar.getCookieString(url) }),
      ...headers,
    },
    ...options,
  });
  for (const line of response.headers.getSetCookie()) await by?.jar.setCookie(line, url);
  const { status } = response;
  const location = response.headers.get('Location');
  if (status >= 400) return { status, complaint: await response.text() };
  if (response.headers.get('Content-Type')?.includes('event-stream')) await response.body.cancel();
  else await response.body?.pipeTo(new WritableStream());
  return { status, location };
}

export function refuse({ status, location, complaint = '' }) {
  const reasons = [
    ...complaint.matchAll(/(?:role="alert"|id="\w+-error")[^>]*>([^]*?)<\/(?:div|p)>/g),
  ];
  const words = reasons.map(([, html]) => html.replace(/<[^>]*>|\s+/g, ' ').trim()).join(' ');
  throw new Error(`${status} ${location ?? (words || complaint.slice(0, 300))}`);
}

/** A 503 counts for as long as it took. */
function probesOf(stage) {
  const { thread, script } = stage.bystander;
  const ask = async (...request) => {
    const response = await send(stage, undefined, ...request);
    if (![200, 204, 503].includes(response.status)) refuse(response);
  };
  const bookmark = `/api/v1/posts/${thread.postId}/bookmark`;
  return {
    guest: () => ask(thread.path),
    writer() {
      stage.isBookmarked = !stage.isBookmarked;
      return ask(bookmark, {
        method: stage.isBookmarked ? 'PUT' : 'DELETE',
        headers: script.headers,
      });
    },
  };
}

async function waitsDuring(stage, work) {
  const start = performance.now();
  // Jobs rest while the server is busy, which it would be with these requests alone.
  const pause = () => sleep(performance.now() - start < 1000 ? PAUSE_MS : 4 * PAUSE_MS);
  let isOver = false;
  async function longest(probe) {
    let most = 0;
    for (await pause(); !isOver; await pause()) most = Math.max(most, await timed(probe));
    return most;
  }
  const [guest, writer] = await Promise.all([
    ...Object.values(probesOf(stage)).map(longest),
    work().finally(() => (isOver = true)),
  ]);
  return { guest, writer };
}

/** Every cached page and list depends on the site's version. The guest's request loads the site again. */
async function missCaches(stage) {
  await stage.forum.db.write((tx) =>
    tx.version.updateMany({ where: { kind: 'site' }, data: { value: { increment: 1 } } }),
  );
  await probesOf(stage).guest();
}

async function until(isDone, most) {
  const end = performance.now() + most;
  while (!(await isDone()) && performance.now() < end) await sleep(5 * PAUSE_MS);
}

/** Whether notifications, mail and the search index have caught up. */
async function isSettled({ db }) {
  const { _max } = await db.event.aggregate({ _max: { id: true } });
  const behind = await db.eventCursor.count({ where: { eventId: { lt: _max.id ?? 0 } } });
  const mail = await db.outbox.count({ where: { dueAt: { lte: new Date() } }, take: 1 });
  return behind + mail === 0 && (await countQueued(db, MERGE.fewest)) < MERGE.fewest;
}

/**
 * An action is timed until its job has ended. A page runs three times, as the first loads code and compiles
 * queries: the best counts for its time, and the first for the waits.
 */
export async function time(stage, { prepare, isPage, hasAftermath }) {
  const run = await prepare(stage);
  const hasNoJob = async () => (await stage.db.job.count()) === 0;
  await until(hasNoJob, LONGEST_JOB_MS);
  if (isPage) await missCaches(stage);
  // What these cost by themselves, when nothing is cached or compiled, is no wait.
  for (const probe of Object.values(probesOf(stage))) await probe();
  let ms;
  const waits = await waitsDuring(stage, async () => {
    ms = await timed(run);
    if (!(await hasNoJob())) ms += await timed(() => until(hasNoJob, LONGEST_JOB_MS));
    if (!(await hasNoJob())) throw new Error('Its job did not end');
    if (hasAftermath) await until(() => isSettled(stage), AFTERMATH_MS);
  });
  for (let again = 0; isPage && again < 2; again++) {
    await missCaches(stage);
    ms = Math.min(ms, await timed(run));
  }
  return { ms, ...waits };
}
