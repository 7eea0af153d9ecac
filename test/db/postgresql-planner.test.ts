import { expect, test } from 'vitest';
import { select } from '../../src/db/select.js';
import { sql } from '../../src/db/sql.js';
import { freshEnvironment, onPostgres } from '../support/environment.js';
import { startForum } from '../support/forum.js';

test.runIf(onPostgres).each([
  ['', { jit: 'off', cost: '1.1' }],
  ['?options=-c%20random_page_cost%3D4', { jit: 'off', cost: '4' }],
])(
  'the planner is set for short queries, unless the URL says otherwise: "%s"',
  async (query, expected) => {
    const { DATABASE_URL } = await freshEnvironment({}, { isMigrated: true });
    const { db, forum } = await startForum({ DATABASE_URL: DATABASE_URL + query });
    const settings = select({
      jit: sql`current_setting('jit')`,
      cost: sql`current_setting('random_page_cost')`,
    })``;
    expect([await db.rows(settings), await forum.db.write((tx) => tx.rows(settings))]).toEqual([
      [expected],
      [expected],
    ]);
  },
);
