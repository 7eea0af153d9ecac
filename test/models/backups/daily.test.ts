import { mkdirSync, readdirSync, rmdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { freePort } from '../../../scripts/free-port.js';
import { DAY, HOUR } from '../../../src/base/time.js';
import { runDailyBackups } from '../../../src/models/backups/daily.js';
import { readBackupLines } from '../../../src/models/backups/file.js';
import { restore } from '../../../src/models/backups/restoring.js';
import { findings } from '../../../src/models/health/doctor.js';
import { scratchFolder } from '../../support/environment.js';
import { startForum } from '../../support/forum.js';

const soon = (check) => vi.waitFor(check, 30_000);

async function withBackups(variables = {}) {
  const clock = { time: Date.parse('2031-05-04T12:00Z') };
  const overrides = { pollIntervalMs: 30, now: () => new Date(clock.time) };
  const BACKUP_DIR = variables.BACKUP_DIR ?? join(scratchFolder(), 'new', 'backups');
  const site = await startForum({ BACKUP_DIR, ...variables }, overrides);
  const made = (day) =>
    soon(async () =>
      expect((await site.db.dailyBackup.findFirst())?.file).toContain(`daily-2031-${day}`),
    );
  const another = async (more) =>
    startForum({ ...site.env, PORT: String(await freePort()), ...more }, overrides);
  const nameOn = async (day) =>
    `stoa-daily-2031-${day}-${(await site.db.dailyBackup.findFirst()).series}.backup`;
  return { ...site, clock, nameOn, folder: BACKUP_DIR, made, another };
}

/** What a node does as it starts, to its end. A backup that is due is claimed, and then given up. */
function oneRound(forum) {
  const stopping = new AbortController();
  const round = runDailyBackups(forum, forum.config.backups, stopping.signal);
  stopping.abort();
  return round;
}

async function doctorOn(forum) {
  for await (const { level, words } of findings(forum, false))
    if (words.includes('daily backup')) return level;
}

test('a backup is made at once and then each night, restores, and pushes out only the oldest daily one', async () => {
  const { member, forum, db, clock, folder, made, nameOn } = await withBackups({
    BACKUPS_KEPT: '2',
  });
  await oneRound(forum);
  expect(await db.dailyBackup.count(), 'nothing of an empty forum').toBe(0);
  const [root, mod] = [await member('Root', 'ADMIN'), await member('Mod', 'MODERATOR')];
  await made('05-04');
  const { dueAt } = await db.dailyBackup.findFirst();
  expect(dueAt).toEqual(new Date('2031-05-05T04:00Z'));
  await root.startThread('Kept');
  const crashed = join(folder, `${await nameOn('05-01')}.77.partial`);
  for (const file of [crashed, join(folder, 'stoa-2020-01-01.backup')]) writeFileSync(file, '');
  utimesSync(crashed, 0, 0);
  for (const day of ['05-05', '05-06']) {
    clock.time += DAY;
    await made(day);
  }
  expect(readdirSync(folder).sort()).toEqual([
    'stoa-2020-01-01.backup',
    await nameOn('05-05'),
    await nameOn('05-06'),
  ]);
  for (const each of [root, mod]) await each.logIn(each.email);
  expect((await root.get('/admin')).texts('#daily-backup')).toEqual([
    'Last backup: 6 May 2031, 12:00 UTC, 0.1 MB, checked.',
  ]);
  expect((await mod.get('/admin')).text).not.toContain('Last backup');
  expect(await doctorOn(forum)).toBe('ok');

  const newest = join(folder, await nameOn('05-06'));
  expect(statSync(newest).mode & 0o777).toBe(0o600);
  const restored = await startForum();
  await restore(restored.forum.config, readBackupLines(newest));
  expect((await restored.guest.get('/threads/1')).texts('h1')).toEqual(['Kept']);
  expect(await doctorOn(restored.forum)).toBe('advice');
});

test('a failure is shown, removes nothing, and is tried again in an hour', async () => {
  const { member, forum, clock, folder, made, nameOn, logs } = await withBackups({
    BACKUPS_KEPT: '1',
  });
  const root = await member('Root', 'ADMIN');
  await made('05-04');
  const inTheWay = join(folder, await nameOn('05-05'));
  mkdirSync(inTheWay);
  clock.time += DAY;
  await root.logIn(root.email);
  await soon(async () =>
    expect((await root.get('/admin')).text).toMatch(
      /daily backup failed.*EISDIR.*Last backup: 4 May/,
    ),
  );
  expect(await doctorOn(forum)).toBe('FAULT');
  expect(readdirSync(folder)).toHaveLength(2);

  rmdirSync(inTheWay);
  clock.time += HOUR;
  await made('05-05');
  expect((await root.get('/admin')).text).not.toContain('backup failed');
  expect(logs.splice(0).filter(({ level }) => level >= 50)).toMatchObject([
    { msg: 'the daily backup failed' },
  ]);
});

test('another forum in the same folder neither replaces nor removes this one’s backups', async () => {
  const first = await withBackups({ BACKUPS_KEPT: '1' });
  const second = await withBackups({ BACKUPS_KEPT: '1', BACKUP_DIR: first.folder });
  for (const { member, made } of [first, second]) await member('Root').then(() => made('05-04'));
  second.clock.time += DAY;
  await second.made('05-05');
  expect(readdirSync(first.folder).sort()).toEqual([
    await first.nameOn('05-04'),
    await second.nameOn('05-05'),
  ]);
});

test('a restart makes no second backup that day, unless it names another folder', async () => {
  const { member, db, made, another, clock, nameOn, stop } = await withBackups();
  await member('Root', 'ADMIN');
  await made('05-04');
  const first = await db.dailyBackup.findFirst();
  clock.time += HOUR;
  const second = await another();
  await oneRound(second.forum);
  expect(await db.dailyBackup.findFirst()).toEqual(first);
  const name = await nameOn('05-04');
  await Promise.all([stop(), second.stop()]);

  const BACKUP_DIR = scratchFolder();
  await another({ BACKUP_DIR });
  await soon(() => expect(readdirSync(BACKUP_DIR)).toEqual([name]));
});
