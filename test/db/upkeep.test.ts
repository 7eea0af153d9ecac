import { expect, test } from 'vitest';
import { rawSql, sql } from '../../src/db/sql.js';
import { sweep } from '../../src/models/sweeping.js';
import { onPostgres } from '../support/environment.js';
import { NO_BACKGROUND, startForum } from '../support/forum.js';

test('behind a long write of the same process, a reply comes back as a 503 and is never stored', async () => {
  const { forum, member, logs } = await startForum({}, { timeoutMs: 500, ...NO_BACKGROUND });
  const ann = await member('Ann');
  const thread = await ann.startThread();
  const form = await ann.get(thread.path);
  let release;
  const long = forum.db.write(() => new Promise((resolve) => (release = resolve)));
  const refusal = await form.submit('Post reply', { body: 'Waiting' });
  expect([refusal.status, refusal.field('body')]).toEqual([503, 'Waiting']);

  release();
  await long;
  expect((await ann.get(thread.path)).posts).toEqual(['First post']);
  expect((await refusal.submit('Post reply')).posts).toEqual(['First post', 'Waiting']);
  expect(logs.splice(0).filter(({ level }) => level === 50)).toHaveLength(1);
});

test.skipIf(onPostgres)(
  'SQLite gathers statistics of large tables, at a sweep and at a start, and both connections go by them',
  async () => {
    const { forum, db, env, stop } = await startForum({}, NO_BACKGROUND);
    const createdAt = new Date();
    const many = (row) => ({ data: Array.from({ length: 1100 }, (_, n) => row(n)) });
    await forum.db.write((tx) =>
      tx.auditEntry.createMany(
        many((n) => ({ createdAt, address: '', action: `a${n}`, memberHandle: 'ann' })),
      ),
    );
    const explain = sql`EXPLAIN QUERY PLAN SELECT * FROM "AuditEntry" WHERE "memberHandle" = 'ann' AND "action" IN ('a1', 'a2')`;
    // During a transaction, `db` reads on its own connection.
    const plans = () =>
      forum.db.write(async (tx) => {
        await db.auditEntry.findFirst();
        const fresh = sql`${explain} LIMIT ${rawSql(String(Date.now()))}`;
        return [...(await tx.rows(fresh)), ...(await db.rows(fresh))].map(
          ({ detail }) => /AuditEntry_(\w+)_idx/.exec(detail)[1],
        );
      });
    expect(await plans()).toEqual(['memberHandle', 'memberHandle']);
    await sweep(forum);
    expect(await plans()).toEqual(['action', 'action']);

    await forum.db.write((tx) =>
      tx.member.createMany(
        many((n) => ({ handle: `m${n}`, displayName: 'M', nameKey: 'm', createdAt })),
      ),
    );
    await stop();
    const again = await startForum({ DATA_DIR: env.DATA_DIR }, NO_BACKGROUND);
    expect(await again.db.rows(sql`SELECT DISTINCT tbl FROM sqlite_stat1 ORDER BY 1`)).toEqual([
      { tbl: 'AuditEntry' },
      { tbl: 'Member' },
    ]);
    const login = sql`EXPLAIN QUERY PLAN SELECT * FROM "Member" WHERE "handle" = 'a' OR "loginName" = 'a'`;
    expect(JSON.stringify(await again.db.rows(login))).toContain('Member_loginName_key');
  },
);
