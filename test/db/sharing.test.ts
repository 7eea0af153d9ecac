import { expect, test } from 'vitest';
import { insert } from '../../src/db/rows.js';
import { table } from '../../src/db/select.js';
import { accountById } from '../../src/models/members/lookup.js';
import { threadVersion } from '../../src/models/versions.js';
import { NO_BACKGROUND, startForum } from '../support/forum.js';

test('requests that ask at once share a query, each gets its own row, and none an old one', async () => {
  const { db, logs, member } = await startForum({ LOG_LEVEL: 'trace' }, NO_BACKGROUND);
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  const thread = await ann.startThread();
  logs.length = 0;
  const accounts = await Promise.all([bob.id, 99, ann.id, bob.id].map((id) => accountById(db, id)));
  expect(accounts.map((account) => account?.displayName)).toEqual(['Bob', undefined, 'Ann', 'Bob']);
  expect(logs.filter(({ query }) => query?.includes('"MemberRole"'))).toHaveLength(1);

  const [before, missing] = await Promise.all([thread.id, 99].map((id) => threadVersion(db, id)));
  await bob.reply(thread, 'More');
  expect(missing).toBe(0);
  expect([0, before]).not.toContain(await threadVersion(db, thread.id));
});

test('of the statements that share a commit, one that fails takes no other with it', async () => {
  const { forum, db, member } = await startForum();
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  const thread = await ann.startThread();
  const mark = (threadId, batch) => {
    const row = { threadId, memberId: bob.id, batch, readFrom: new Date(0), readAt: new Date() };
    return forum.db.executeWithoutLock(insert(table('ReadMark'), [row]));
  };
  const outcomes = await Promise.allSettled([
    mark(thread.id, 'a'),
    mark(99, 'b'),
    mark(thread.id, 'c'),
  ]);
  expect(outcomes.map(({ value, status }) => value ?? status)).toEqual([1, 'rejected', 1]);
  expect(await db.readMark.count({ where: { memberId: bob.id } })).toBe(2);
});
