import { pino } from 'pino';
import { expect, onTestFinished } from 'vitest';
import { ROLE } from '../../src/access/permissions.js';
import { FURTHER_NOTICE } from '../../src/access/standing.js';
import { loginFindings } from '../../src/auth/findings.js';
import { createCache } from '../../src/base/cache.js';
import { HOUR } from '../../src/base/time.js';
import { loadConfig } from '../../src/config/config.js';
import { updateRow } from '../../src/db/rows.js';
import { openForum } from '../../src/forum.js';
import { catchUp } from '../../src/models/events/followers.js';
import { addPersonalToken } from '../../src/models/logins/personal-tokens.js';
import { insertMember } from '../../src/models/members/creation.js';
import { findAccount } from '../../src/models/members/lookup.js';
import { viewerFor } from '../../src/models/members/viewers.js';
import { notifier } from '../../src/models/notifications/notifier.js';
import { hashPassword } from '../../src/models/passwords/hashing.js';
import { reply } from '../../src/models/posts/posting.js';
import { buildIndex } from '../../src/models/search-index/upkeep.js';
import { chooseRelated } from '../../src/models/search/related.js';
import { currentSite } from '../../src/models/site/site.js';
import { startServer } from '../../src/server.js';
import { freshEnvironment } from './environment.js';
import './query-plans.js';
import { Script } from './script.js';
import { PASSWORD, Visitor } from './visitor.js';

export const GENERAL = 1;
export const STAFF = 2;

/** For tests that count queries or break tables. */
export const NO_BACKGROUND = { pollIntervalMs: HOUR };

const hashes = {};

/** A real forum on a port, with a clock that can be moved. A logged error fails the test. */
export async function startForum(variables = {}, overrides = {}) {
  const env = await freshEnvironment({ RATE_LIMITS: 'off', ...variables }, { isMigrated: true });
  const config = loadConfig(env);
  const logs = [];
  let skew = 0;
  const forum = await openForum(config, {
    log: pino({ level: config.logLevel }, { write: (line) => logs.push(JSON.parse(line)) }),
    now: () => new Date(Date.now() + skew),
    bcryptCost: 4,
    // Tests wait for their mail, and would spend most of their time on that.
    ...((config.mail || config.sms) && { pollIntervalMs: 100 }),
    ...overrides,
  });
  const stopServer = await startServer(forum);
  let stopped;
  const stop = () => (stopped ??= stopServer());
  onTestFinished(async () => {
    await stop();
    expect(logs.filter(({ level }) => level >= 50)).toEqual([]);
  });

  const url = `${env.SAME_PORT ? config.origin : `http://127.0.0.1:${config.port}`}${config.mount}`;
  const visitor = (headers) => new Visitor(url, headers);
  const viewerOf = async ({ id }) =>
    viewerFor(await currentSite(forum), await findAccount(forum.db.read, { id }), '');

  /** A logged-in member. Roles are built-in names or ids. */
  async function member(displayName, ...roles) {
    const email = `${displayName.toLowerCase()}@example.org`;
    const roleIds = [ROLE.USER, ...roles.map((role) => ROLE[role] ?? role)];
    const hash = (hashes[forum.bcryptCost] ??= await hashPassword(forum, PASSWORD));
    const id = await forum.db.write((tx) =>
      insertMember(tx, {
        displayName,
        email,
        emailConfirmed: true,
        hash,
        roleIds,
        createdAt: forum.now(),
      }),
    );
    const person = Object.assign(visitor(), { id, email });
    const login = { username: email, password: PASSWORD };
    expect((await person.post('/login', login, { follow: false })).status).toBe(303);
    return person;
  }

  /** The same for someone who has just registered. */
  async function newcomer(displayName) {
    const person = await member(displayName);
    await forum.db.write((tx) =>
      updateRow(tx, 'Member', person.id, { newcomerUntil: FURTHER_NOTICE }),
    );
    return person;
  }

  /** Lengthens a thread without going through its form. Returns the new posts' ids. */
  async function fill(thread, author, count) {
    const viewer = await viewerOf(author);
    const ids = [];
    for (let n = 1; n <= count; n++)
      ids.push(await reply(forum, viewer, thread.id, { body: `Filler ${n}` }, `${Math.random()}`));
    return ids;
  }

  /** A script with a personal token of this member's, or a guest's. */
  async function script(person, access = 'write') {
    if (!person) return new Script(url);
    const viewer = { ...(await viewerOf(person)), isFresh: true };
    return new Script(url).bearing(await addPersonalToken(forum, viewer, { name: 'Test', access }));
  }

  /** Does now what the server would do within a moment. */
  async function announce() {
    await catchUp(forum, notifier);
  }

  /** The same for the search index and the related threads. */
  async function index() {
    await buildIndex(forum);
    await chooseRelated(forum);
  }

  /** What `stoa doctor` says of the providers and the directory. */
  async function checkLogins(variables = {}) {
    const lines = [];
    for await (const { level, words } of loginFindings({
      ...forum,
      cache: createCache(),
      config: loadConfig({ ...env, ...variables }),
    }))
      lines.push(`${level} ${words}`);
    return lines.join('\n');
  }

  const travel = (milliseconds) => void (skew += milliseconds);
  return {
    forum,
    db: forum.db.read,
    env,
    url,
    logs,
    stop,
    travel,
    guest: visitor(),
    visitor,
    viewerOf,
    member,
    newcomer,
    fill,
    script,
    announce,
    checkLogins,
    index,
  };
}
