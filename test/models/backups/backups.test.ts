import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import sharp from 'sharp';
import { expect, test, vi } from 'vitest';
import { FURTHER_NOTICE } from '../../../src/access/standing.js';
import { HOUR } from '../../../src/base/time.js';
import { MODELS as SCHEMA } from '../../../src/db/generated/models.js';
import { packBackupLines, readBackupLines } from '../../../src/models/backups/file.js';
import { restore } from '../../../src/models/backups/restoring.js';
import { linesOf } from '../../../src/models/backups/saving.js';
import { BACKED_UP } from '../../../src/models/tables/tables.js';
import { RENUMBERING } from '../../../src/models/threads/in-steps.js';
import { enrol, softwarePasskey } from '../../support/authenticators.js';
import { stoa } from '../../support/command.js';
import { scratchFolder } from '../../support/environment.js';
import { NO_BACKGROUND, startForum } from '../../support/forum.js';
import { plant } from '../../support/search.js';
import { startSmtp } from '../../support/smtp.js';
import { fileWith } from '../../support/sources.js';

/** Every other table is compared, whatever it declares. */
const LEFT_OUT =
  /^(Version|DailyBackup|SentForm|Overload|Search(Postings|Change|Word)|Related\w+)$/;
const MODELS = Object.keys(SCHEMA).filter((name) => !LEFT_OUT.test(name));

const tableIn = (db, model) => db[model[0].toLowerCase() + model.slice(1)];

const VALID = { Job: { kind: RENUMBERING.name, hides: '{}', details: '{}', lists: '{}' } };

/** So that a new table is tried without anyone filling it here. */
async function fillEmptyTables(tx) {
  const samples = { String: 'Text', Boolean: true, DateTime: new Date(), Bytes: Buffer.from('x') };
  for (const model of BACKED_UP) {
    if (await tableIn(tx, model).count()) continue;
    const { columns, relations } = SCHEMA[model];
    const data = Object.fromEntries(
      Object.entries(columns).map(([name, type]) => [name, samples[type] ?? 1]),
    );
    for (const { model: other, from, to, holdsKey } of Object.values(relations)) {
      const row = holdsKey && (await tableIn(tx, other).findFirst());
      if (row) from.forEach((name, at) => (data[name] = row[to[at]]));
    }
    await tableIn(tx, model).create({ data: { ...data, ...VALID[model] } });
  }
}

async function contents(db) {
  const rowsOf = async (model) =>
    (await tableIn(db, model).findMany())
      .map((row) =>
        JSON.stringify(row, (_, value) => (typeof value === 'bigint' ? `${value}` : value)),
      )
      .sort();
  return Object.fromEntries(
    await Promise.all(MODELS.map(async (model) => [model, await rowsOf(model)])),
  );
}

const load = ({ config }, bytes) =>
  restore(
    config,
    readBackupLines(fileWith(bytes, 'forum.backup'), () => {}),
    { withoutSecret: true },
  );

/** A forum with something in every table. */
async function furnished() {
  const site = await startForum({ RATE_LIMITS: 'on', ...(await startSmtp()).env }, NO_BACKGROUND);
  const { forum, member, script } = site;
  const [root, ann, bob] = [
    await member('Root', 'ADMIN'),
    await member('Ann'),
    await member('Bob'),
  ];
  const picture = new File(
    [
      await sharp({ create: { width: 9, height: 9, channels: 3, background: 'red' } })
        .png()
        .toBuffer(),
    ],
    'a.png',
  );
  await root.submit('/admin/settings', 'Save', { logo: picture });
  await root.submit('/admin/pages', 'Save', { rules: 'Be kind' });
  await root.submit('/admin/categories/new?parent=1', 'Save', { name: 'Ales', moderators: 'bob' });
  await root.submit('/admin/profile-fields/new', 'Save', { name: 'Birthday', kind: 'date' });
  await root.submit('/invitations', 'Invite');
  await bob.submit('/threads/new', 'Preview', { title: 'Soon', body: 'Half a thought' });
  await root.post(`/users/${bob.id}/notes`, { body: 'Helpful' });
  await ann.submit('/preferences', 'Save', { icon: picture, field1: '1990-05-01' });
  await ann.submit('/threads/new', 'Start thread', {
    title: 'Ale\u2028“🍺”',
    body: 'Malt \\ @bob',
    tags: 'ale',
    files: picture,
    pollQuestion: 'Ale?',
    pollOptions: 'Yes\nNo',
  });
  await site.announce();
  await ann.submit('/posts/1/edit', 'Save', { body: 'Barley' });
  await bob.get('/threads/1-ale');
  await ann.post('/messages', { recipients: 'bob', title: 'Psst', body: 'Hi' });
  await ann.post(`/threads/2/participants/${bob.id}/deletion`);
  await bob.post('/threads/1/vote', { optionIds: 1 });
  for (const path of ['/threads/1/lock', '/threads/1/lock/deletion']) await root.post(path);
  for (const path of [
    '/posts/1/like',
    '/posts/1/bookmark',
    '/posts/1/report',
    '/categories/1/watch',
    '/users/1/block',
  ])
    await bob.post(path, { reason: 'Hm', watch: 'muted' });
  const { postId } = await root.reply({ path: '/threads/1' }, 'Oops');
  for (const action of ['deletion', 'restoration', 'deletion'])
    await root.post(`/posts/${postId}/${action}`);
  await (await script(bob)).post('/threads/1/posts', { body: 'Once' }, { 'Idempotency-Key': 'k' });
  await (await script()).logIn('bob');
  const [factor, passkey] = [await enrol(site, ann), softwarePasskey(forum.config.origin)];
  await passkey.register(ann);
  await bob.post('/preferences/feed');
  await site.guest.logIn('nobody');
  await site.guest.post('/forgotten', { email: bob.email });
  await root.post(`/admin/members/${(await member('Gone')).id}/deletion`, { posts: 'remove' });
  await forum.db.write(async (tx) => {
    const [createdAt, events] = [forum.now(), '[]'];
    const deliveries = {
      create: { messageId: 'm', event: 'post.created', targetId: 1, createdAt },
    };
    await tx.webhook.create({
      data: {
        url: 'u',
        secret: 's',
        format: 'json',
        events,
        categoryIds: '[]',
        isActive: false,
        createdAt,
        deliveries,
      },
    });
    await tx.rewording.create({ data: { language: 'de', english: 'Save', text: 'Sichern' } });
    await tx.role.create({ data: { name: 'Child', parent: { create: { name: 'Parent' } } } });
    await tx.role.update({
      where: { name: 'Parent' },
      data: { parent: { create: { name: 'Later' } } },
    });
    await tx.member.update({ where: { id: bob.id }, data: { expiresAt: FURTHER_NOTICE } });
    await fillEmptyTables(tx);
  });
  return { ...site, root, factor, passkey };
}

test('a restored forum gets the search index that the first one had, and none of its own past', async () => {
  const [first, second] = [await startForum(), await startForum()];
  await plant(first.forum, [
    ['Slugs', 'Help'],
    ['More slugs', 'Kölsch'],
  ]);
  await plant(second.forum, [['Erased', 'Gone']]);
  await second.index();
  await second.forum.db.write((tx) => tx.post.deleteMany());
  await restore(second.forum.config, linesOf(first.forum.config));
  const built = async ({ index, db }) => {
    await index();
    return [
      await db.searchPostings.findMany({ orderBy: { word: 'asc' } }),
      await db.searchWord.findMany({ orderBy: { spelling: 'asc' } }),
      await db.relatedThread.findMany({ orderBy: { threadId: 'asc' } }),
    ];
  };
  const expected = await built(first);
  expect([expected.map(({ length }) => length), await built(second)]).toEqual([
    [5, 5, 2],
    expected,
  ]);
});

test('through the other kind of database, where there is one, and back, every table is equal', async () => {
  const first = await furnished();
  const before = await contents(first.db);
  expect(MODELS.filter((model) => before[model].length === 0)).toEqual([]);
  let { forum } = first;
  for (const variables of [
    { DATABASE_URL: `file:${join(scratchFolder(), 'a.db')}` },
    {},
    { DATABASE_URL: `file:${join(scratchFolder(), 'b.db')}` },
  ]) {
    const next = await startForum(variables, NO_BACKGROUND);
    await load(next.forum, await buffer(packBackupLines(linesOf(forum.config))));
    expect(await contents(next.db)).toEqual(before);
    forum = next.forum;
    expect((await next.guest.get('/search?q=barley')).texts('.hit')).toHaveLength(1);
  }
});

test('a restored forum works: at once under its own SECRET, and says what is needed under another', async () => {
  const old = await furnished();
  const file = join(scratchFolder(), 'forum.backup');
  expect((await stoa(['backup', file], old.env)).code).toBe(0);
  await old.stop();

  const same = await startForum(
    { SECRET: old.forum.config.secret, SAME_PORT: old.env.PORT },
    { now: old.forum.now },
  );
  expect((await stoa(['restore', file], same.env)).stdout).toBe(
    'Restored 3 members and 4 posts.\n',
  );
  await (await old.passkey.logIn(same.guest)).submit('Log in', { code: old.factor.next() });
  expect(await same.guest.name()).toBe('Ann');
  expect((await same.member('New')).id).toBe(5);
  expect((await stoa(['restore', file], same.env)).stderr).toContain(
    'already has members or posts',
  );

  const other = await startForum();
  expect([await stoa(['restore', file], other.env), await other.db.member.count()]).toEqual([
    {
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/apps \(1\) and webhooks \(1\) are lost/),
    },
    0,
  ]);
  expect((await stoa(['restore', file, '--without-secret'], other.env)).stdout).toContain(
    'need the SECRET',
  );
  await other.guest.logIn('root');
  expect(await other.guest.name()).toBe('Root');
  const OLD_SECRET = old.forum.config.secret;
  expect((await stoa(['doctor'], { ...other.env, OLD_SECRET })).stdout).toContain(
    'still under OLD_SECRET',
  );

  const told = await startForum({}, { now: old.forum.now });
  await stoa(['restore', file], { ...told.env, OLD_SECRET });
  await (await told.guest.logIn('ann')).submit('Log in', { code: old.factor.next() });
  expect(await told.guest.name()).toBe('Ann');
});

test('a backup made while people post is of one moment', async () => {
  const { forum, member, fill } = await startForum();
  const ann = await member('Ann');
  const thread = await ann.startThread();
  async function* interrupted() {
    for await (const line of linesOf(forum.config)) {
      yield line;
      if (line.table && line.table !== 'Site') await fill(thread, ann, 1);
    }
  }
  const target = await startForum();
  await load(target.forum, await buffer(packBackupLines(interrupted())));
  expect([(await target.db.thread.findFirst()).postCount, await target.db.post.count()]).toEqual([
    1, 1,
  ]);
});

test('a file that is cut, altered, newer or wrong inside is refused, and changes nothing', async () => {
  const source = await startForum();
  await (await source.member('Ann')).startThread();
  const lines = await Readable.from(linesOf(source.forum.config)).toArray();
  const repacked = (changed) => buffer(packBackupLines(changed));
  const bytes = await repacked(lines);
  const { forum, db } = await startForum({}, NO_BACKGROUND);
  await vi.waitFor(async () => expect((await db.site.findFirst()).rendering).toBeTruthy());
  const before = await contents(db);

  const damage = fc.asyncProperty(fc.nat(bytes.length - 1), fc.boolean(), async (at, isCut) => {
    const damaged = isCut
      ? bytes.subarray(0, at)
      : bytes.map((byte, index) => byte ^ Number(index === at));
    await expect(load(forum, damaged)).rejects.toThrow('cut short or altered');
  });
  await fc.assert(damage, { seed: 7, numRuns: 60 });
  await expect(
    load(forum, await repacked([{ ...lines[0], migrations: ['999-future.sql'] }])),
  ).rejects.toThrow('newer Stoa');
  const nonsense = fc.asyncProperty(fc.nat(lines.length), fc.jsonValue(), async (at, value) => {
    await expect(load(forum, await repacked(lines.toSpliced(at, 0, value)))).rejects.toThrow(
      /^This (backup|file)/,
    );
  });
  await fc.assert(nonsense, { seed: 7, numRuns: 40 });
  await expect(
    load(forum, await repacked(lines.filter((line) => !line.includes?.('ann@example.org')))),
  ).rejects.toThrow(/foreign key/i);
  expect(await contents(db)).toEqual(before);
});

test('an administrator downloads a backup after a recent login; the command overwrites nothing else', async () => {
  const { member, travel, env } = await startForum();
  expect((await stoa(['backup', 'x'], env)).stderr).toContain('This forum is empty');
  const root = await member('Root', 'ADMIN');
  const download = await (
    await (await root.get('/admin')).follow('Backup')
  ).submit('Download a backup');
  const target = await startForum();
  await load(target.forum, download.bytes);
  expect(await target.db.auditEntry.count({ where: { action: 'backup.downloaded' } })).toBe(1);
  travel(HOUR);
  expect((await root.post('/admin/backup')).message).toContain('recent login');
  expect((await stoa(['backup', fileWith('Dear diary')], env)).stderr).toContain('is not a backup');
});
