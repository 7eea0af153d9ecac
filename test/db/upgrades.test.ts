import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { renamed, renamesAfter } from '../../scripts/renames.js';
import { schemaDiff } from '../../scripts/schema-diff.js';
import { PUBLIC_POST } from '../../src/access/visibility.js';
import { readBackupLines } from '../../src/models/backups/file.js';
import { restore } from '../../src/models/backups/restoring.js';
import { linesOf } from '../../src/models/backups/saving.js';
import { checkCounters } from '../../src/models/health/counters.js';
import { checkSearch } from '../../src/models/health/entries.js';
import { checkPostings } from '../../src/models/health/postings.js';
import { currentSite } from '../../src/models/site/site.js';
import { scratchFolder } from '../support/environment.js';
import { startForum } from '../support/forum.js';

// Each release that changes the schema adds a database made by `stoa demo`, and a backup of it. None is ever replaced.
const FOLDER = 'test/db/released';
const DEMO_PASSWORD = 'released demo password';
/** The only columns that starting a forum may change. */
const VOLATILE = ['stamp', 'version', 'rendering', 'html'];

/** Where the rows of former tables are now. */
function upgraded({ ThreadMark, CategoryMark, Announcement, AttachmentContent, ...rest }) {
  rest.AttachmentPiece = AttachmentContent.flatMap(({ attachmentId, ...parts }) =>
    Object.entries(parts).flatMap(([part, bytes]) => (bytes ? { attachmentId, part, bytes } : [])),
  );
  if (!ThreadMark) return rest;
  const pick = (rows, needed, ...names) =>
    rows
      .filter((row) => row[needed] !== null)
      .map((row) => Object.fromEntries([needed, ...names].map((name) => [name, row[name]])));
  return {
    ...rest,
    Event: pick(
      Announcement.filter(({ wasHeld }) => !wasHeld),
      'postId',
    ),
    ReadMark: pick(ThreadMark, 'readAt', 'memberId', 'threadId'),
    ThreadWatch: pick(ThreadMark, 'watch', 'memberId', 'threadId'),
    CategoryWatch: CategoryMark,
  };
}

/** By today's names. */
async function tablesIn(lines) {
  const tables = {};
  let renames, columns, rows;
  for await (const line of lines) {
    if (line.migrations) renames = renamesAfter(line.migrations.length);
    else if (line.table) {
      const { table } = line;
      columns = line.columns.map((column) => renamed(renames, { table, column }).column);
      rows = tables[renamed(renames, { table }).table] = [];
    } else {
      const fields = columns.map((name, at) => [name, line[at]]);
      rows.push(Object.fromEntries(fields.filter(([name]) => !VOLATILE.includes(name))));
    }
  }
  return tables;
}

async function expectWhole({ forum, guest, index }, backup) {
  const now = await tablesIn(linesOf(forum.config));
  for (const [table, rows] of Object.entries(
    upgraded(await tablesIn(readBackupLines(backup, () => {}))),
  ))
    expect(now[table], table).toEqual(
      expect.arrayContaining(rows.map((row) => expect.objectContaining(row))),
    );
  expect(await schemaDiff(forum.config.database)).toBe('');
  const { settings, roles } = await currentSite(forum);
  expect(settings).toMatchObject({ limitNewcomers: true, spamFilter: true, auditAddressDays: 180 });
  expect(roles[1].permissions).toContain('members.invite');
  expect(
    await forum.db.read.member.count({
      where: { newcomerUntil: { not: null }, posts: { some: PUBLIC_POST } },
    }),
  ).toBe(0);
  await guest.logIn('maren@example.org', DEMO_PASSWORD);
  await guest.reply({ path: '/threads/2' }, 'Still here');
  const slugs = async () => (await guest.get('/search?q=slug')).texts('.hit h2');
  const before = await slugs();
  await index();
  expect([before.length > 0, await slugs()]).toEqual([true, before]);
  expect([
    await checkPostings(forum, false),
    await checkCounters(forum, false),
    await checkSearch(forum, false),
    await forum.db.read.post.count({ where: { body: 'Still here' } }),
  ]).toEqual([0, 0, 0, 1]);
}

describe.each(readdirSync(FOLDER).filter((name) => name.endsWith('.db')))('%s', (name) => {
  const backup = join(FOLDER, name.replace('.db', '.backup'));

  test('opens whole', async () => {
    const file = join(scratchFolder(), 'stoa.db');
    copyFileSync(join(FOLDER, name), file);
    await expectWhole(await startForum({ DATABASE_URL: `file:${file}` }), backup);
  });

  test('is restored whole from its backup', async () => {
    const site = await startForum();
    await restore(
      site.forum.config,
      readBackupLines(backup, () => {}),
      { withoutSecret: true },
    );
    await expectWhole(site, backup);
  });
});

test('read marks, watches and replies that nobody was told of yet carry over from 0.1.0', async () => {
  const file = join(scratchFolder(), 'stoa.db');
  copyFileSync(join(FOLDER, '0.1.0.db'), file);
  const old = new Sqlite(file);
  const maren = old
    .prepare(`SELECT id FROM Member WHERE email = 'maren@example.org'`)
    .pluck()
    .get();
  const posts = old
    .prepare(
      `SELECT * FROM Post WHERE threadId = 2 AND authorId <> ? AND NOT held AND removalId IS NULL ORDER BY position`,
    )
    .all(maren);
  const [read, next] = posts.slice(-2);
  old.exec(`DELETE FROM ThreadMark; DELETE FROM Notification; DELETE FROM Announcement;
    DELETE FROM Post WHERE threadId = 2 AND createdAt > ${next.createdAt};
    UPDATE Member SET readAllAt = 0;
    INSERT INTO ThreadMark VALUES (${maren}, 2, ${read.createdAt}, 'watching');
    INSERT INTO Announcement (postId) VALUES (${next.id})`);
  old.close();

  const { guest, announce, db } = await startForum({ DATABASE_URL: `file:${file}` });
  await announce();
  expect(await db.notification.findMany({ where: { memberId: maren } })).toMatchObject([
    { postId: next.id },
  ]);
  await guest.logIn('maren@example.org', DEMO_PASSWORD);
  expect((await guest.get('/threads/2/unread')).landedAt).toContain(`#post-${next.id}`);
});

test('from 0.2.0, a split-off thread goes to its first writer, and a removed participant stays removed', async () => {
  const file = join(scratchFolder(), 'stoa.db');
  copyFileSync(join(FOLDER, '0.2.0.db'), file);
  const old = new Sqlite(file);
  const { authorId } = old.prepare('SELECT authorId FROM Thread WHERE id = 2').get();
  const otherId = old.prepare('SELECT id FROM Member WHERE id <> ?').pluck().get(authorId);
  old.exec(`UPDATE Thread SET authorId = ${otherId} WHERE id = 2;
    INSERT INTO AuditEntry (createdAt, action, address, threadId) VALUES (0, 'thread.split', '', 2);
    INSERT INTO KeptMessage SELECT id, ${otherId} FROM Post WHERE threadId = 3`);
  old.close();
  const { db } = await startForum({ DATABASE_URL: `file:${file}` });
  const [split, other] = await db.thread.findMany({
    where: { id: { in: [2, 3] } },
    orderBy: { id: 'asc' },
  });
  expect(split).toMatchObject({ authorId, starterId: authorId });
  expect(await db.threadNote.findMany({ where: { kind: 'removed' } })).toMatchObject([
    { threadId: 3, memberId: otherId, actorId: other.authorId },
  ]);
});
