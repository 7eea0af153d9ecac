import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { currentSite } from '../../src/models/site/site.js';
import { scratchFolder } from '../support/environment.js';
import { startForum } from '../support/forum.js';

/** Starts the database of 0.2.0, after some changes to it. */
function upgradedAfter(sql) {
  const file = join(scratchFolder(), 'stoa.db');
  copyFileSync('test/db/released/0.2.0.db', file);
  new Sqlite(file).exec(sql).close();
  return startForum({ DATABASE_URL: `file:${file}` });
}

/** As 0.2 stored them for a forum from 0.1, once any setting had been saved. */
const UNPROTECTED = `UPDATE Site SET settings = json_patch(settings,
    '{"limitNewcomers":false,"spamFilter":false,"hideReported":false,"auditAddressDays":0}');
  DELETE FROM RolePermission WHERE permission = 'members.invite';`;

const audited = (action, detail) =>
  `INSERT INTO AuditEntry (createdAt, action, address, detail) VALUES (0, '${action}', '', '${detail}');`;

test('of the roles and answers of 0.2.0, only the staff’s roles and public fields’ answers are public', async () => {
  const { db } = await upgradedAfter(`
    INSERT INTO Role (id, name, parentId) VALUES (4, 'Suspects', 1), (5, 'Deputies', 2), (6, 'Porters', 1);
    INSERT INTO RolePermission VALUES (4, 'members.invite'), (6, 'members.approve');
    DELETE FROM ProfileField;
    INSERT INTO ProfileField VALUES (1, 'Town', 'text', '', true, 'no'), (2, 'Phone', 'text', '', false, 'no');
    INSERT INTO ProfileValue VALUES (1, 1, 'Leeds'), (1, 2, '555')`);
  const where = { isPublic: false };
  expect([
    await db.role.findMany({ where }),
    await db.profileValue.findMany({ where }),
  ]).toMatchObject([[{ name: 'Suspects' }], [{ value: '555' }]]);
});

test.each([
  ['nothing', '', [true, true, true, 180, true]],
  [
    'to do without the filter and invitations',
    audited('settings.changed', 'spamFilter: true → false') +
      audited('role.edited', 'MODERATOR; permissions: …'),
    [true, false, true, 180, false],
  ],
  [
    'to decline the offers',
    `UPDATE Site SET settings = json_patch(settings, '{"hideOffers":true}')`,
    [false, false, false, 0, true],
  ],
])(
  'an upgraded forum gets the defaults, and keeps that its owner chose %s',
  async (_, sql, expected) => {
    const { settings, roles } = await currentSite((await upgradedAfter(UNPROTECTED + sql)).forum);
    expect([
      settings.limitNewcomers,
      settings.spamFilter,
      settings.hideReported,
      settings.auditAddressDays,
      roles[1].permissions.includes('members.invite'),
    ]).toEqual(expected);
  },
);
