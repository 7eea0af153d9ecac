// npm run bench:inputs. How long one costly input keeps everyone else waiting, and what slow readers cost.

import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { startPostgres } from '../postgres.js';
import { COSTLY_POSTS, LARGEST_POST, STACKED_MARKS } from './costly-inputs.js';
import { samplesFor } from './fuzzing.js';
import { logIn } from './load.js';
import { capMemory } from './oversized-requests.js';
import { PARSERS } from './parsers.js';
import { busyMilliseconds, type Environment, pssMebibytes, serve, stoa } from './processes.js';
import { board, environment, heading, row } from './setting.js';

const { values } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, samples: { type: 'string', default: '60' } },
});
const READERS = 200;
const source = board({ posts: 40, topics: 2, users: 2, longest: 20 });

async function start(env: Environment) {
  await stoa(['import', 'phpbb', source], env);
  const server = await serve(env);
  capMemory(server.pid);
  const { headers, token } = await logIn(server.url, 'user2');
  const send = (path: string, init: RequestInit = {}) =>
    fetch(server.url + path, { redirect: 'manual', ...init }).then(async (answer) => {
      await answer.arrayBuffer();
      return answer.status;
    });
  function post(path: string, fields: Record<string, string | File>): Promise<number> {
    const body = new FormData();
    for (const [name, value] of Object.entries({ _csrf: token, ...fields }))
      body.append(name, value);
    return send(path, { method: 'POST', body, headers });
  }
  const postJson = (path: string, fields: object) =>
    send(`/api/v1${path}`, {
      method: 'POST',
      body: JSON.stringify(fields),
      headers: { 'Content-Type': 'application/json' },
    });

  /** Meanwhile a guest asks for the front page, again and again. */
  async function watch<T>(work: () => Promise<T>) {
    const state = { isDone: false, longestWait: 0, busy: 0 };
    const working = work().finally(() => (state.isDone = true));
    while (!state.isDone) {
      const [asked, before] = [performance.now(), busyMilliseconds(server.pid)];
      await send('/');
      state.longestWait = Math.max(state.longestWait, performance.now() - asked);
      state.busy = Math.max(state.busy, busyMilliseconds(server.pid) - before);
      await sleep(2);
    }
    return { ...state, result: await working };
  }
  return { ...server, headers, send, post, postJson, watch };
}

async function costlyInputs(): Promise<void> {
  const { send, post, postJson, watch, headers, stop } = await start(environment('inputs'));
  const reply = (body: string, threadId = 1) => post(`/threads/${threadId}/posts`, { body });
  async function measure(name: string, work: () => Promise<number>): Promise<void> {
    const { result, longestWait, busy } = await watch(work);
    row(name, String(result), longestWait, busy);
  }
  // What is loaded on first use is no cost of an input.
  await postJson('/login', { username: 'a', password: 'b' });
  await reply('```ts\nlet a\n```');

  heading('Input', 'Status', 'Longest wait of a guest, ms', 'Most work in one wait, ms');
  await measure('A username of 280 KB of marks', () =>
    postJson('/login', { username: STACKED_MARKS, password: 'x' }),
  );
  await measure('A JSON list of 400,000 numbers', () =>
    postJson('/login', { username: Array(400_000).fill(1) }),
  );
  const thread = { title: 'A', body: 'B', categoryId: '1' };
  await measure('A title of 280 KB of marks', () =>
    post('/threads', { ...thread, title: STACKED_MARKS }),
  );
  await measure('400,000 tags', () =>
    post('/threads', { ...thread, tags: 'a,b,'.repeat(200_000) }),
  );
  const marks = STACKED_MARKS.slice(0, 2500);
  await measure('A query of 15 KB of marks', () => send(`/search?q=${marks}`));
  await measure('A file of 10 MB, named with 5 KB of marks', () =>
    post('/threads/1/posts', { files: new File([Buffer.alloc(10_000_000, 'PK')], `${marks}.zip`) }),
  );
  for (const [name, body] of COSTLY_POSTS) await measure(name, () => reply(body));

  for (let count = 0; count < 40; count++) await reply(`${count} ${LARGEST_POST}`, 2);
  const accepting = { headers: { ...headers, 'Accept-Encoding': 'gzip, br' } };
  await measure('A page of 20 of the largest posts', () =>
    send('/threads/2/unread', { ...accepting, redirect: 'follow' }),
  );
  await measure('Their feed', () => send('/feed.xml'));
  await measure('A search that lists them', () => send('/search?q=a&threadId=2'));
  await stop();
}

async function slowReaders(name: string, env: Environment): Promise<void> {
  const uploader = await start(env);
  const bytes = Buffer.concat([Buffer.from('PK'), randomBytes(10_000_000)]);
  await uploader.post('/threads/1/posts', { files: new File([bytes], 'a.zip') });
  await uploader.stop();
  // A new process, so that the upload's memory is not there to be used again.
  const { url, pid, headers, watch, stop } = await start(env);
  const before = pssMebibytes([pid]);
  let peak = before;
  const { longestWait, busy, result } = await watch(async () => {
    const answers = await Promise.all(
      Array.from({ length: READERS }, async () => {
        const asking = get(`${url}/attachments/1`, { headers, agent: false });
        return ((await once(asking, 'response')) as [IncomingMessage])[0];
      }),
    );
    for (let tick = 0; tick < 80; tick++) {
      for (const answer of answers) answer.read(4096);
      peak = Math.max(peak, pssMebibytes([pid]));
      await sleep(100);
    }
    const served = answers.filter(({ statusCode, destroyed }) => statusCode === 200 && !destroyed);
    for (const answer of answers) answer.destroy();
    return served.length;
  });
  row(name, result, (peak - before) * 1.048576, longestWait, busy);
  await stop();
}

/** The quicker of two runs, since the first also pays for compiling. */
function timeOf(work: () => unknown): number {
  const times = [0, 1].map(() => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.min(...times);
}

function fuzz(): void {
  heading('Parser', 'Characters in', 'Most out', 'Slowest, ms', 'Its recipe');
  for (const parser of PARSERS) {
    let [mostOut, slowest] = [0, { milliseconds: 0, recipe: '' }];
    for (const { recipe, input } of samplesFor(
      parser,
      Number(values.seed),
      Number(values.samples),
    )) {
      const milliseconds = timeOf(() => (mostOut = Math.max(mostOut, parser.parse(input).length)));
      if (milliseconds > slowest.milliseconds) slowest = { milliseconds, recipe };
    }
    row(
      parser.name,
      parser.size,
      mostOut,
      slowest.milliseconds,
      slowest.recipe.replaceAll('|', '\\|'),
    );
  }
}

await costlyInputs();
heading(
  `${READERS} slow readers of 10 MB`,
  'Served',
  'Memory added, MB',
  'Longest wait of a guest, ms',
  'Most work in one wait, ms',
);
await slowReaders('SQLite', environment('readers'));
const postgres = await startPostgres();
process.once('exit', postgres.stop);
await slowReaders('PostgreSQL', environment('postgresql', { DATABASE_URL: postgres.url }));
fuzz();
process.exit(0);
