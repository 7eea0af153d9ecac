import { expect, test } from 'vitest';
import { FURTHER_NOTICE } from '../../src/access/standing.js';
import * as rules from '../../src/access/visibility.js';
import { matches, postMatches } from '../../src/db/filters.js';
import { m, p, select, t } from '../../src/db/select.js';
import { storeSettings } from '../../src/models/site/site.js';
import { STAFF, startForum } from '../support/forum.js';

const TABLES = {
  Posts: [p, 'post'],
  Messages: [p, 'post'],
  Threads: [t, 'thread'],
  Conversations: [t, 'thread'],
  Members: [m, 'member'],
  Icon: [m, 'member'],
};
const ids = (rows) =>
  rows
    .map(({ id }) => id)
    .sort((a, b) => a - b)
    .join(' ');

test('each rule gives every kind of viewer the same rows through Prisma and through SQL', async () => {
  const { forum, db, member, viewerOf } = await startForum();
  const root = await member('Root', 'ADMIN');
  const [ann, bob, dan, kim] = [
    await member('Ann'),
    await member('Bob'),
    await member('Dan'),
    await member('Kim'),
  ];
  await root.submit('/admin/categories/new', 'Save', { name: 'Beer', moderators: '@kim' });

  await ann.post('/messages', {
    recipients: 'bob, dan',
    title: 'Psst',
    body: 'Disclosed, and kept',
  });
  const talk = { id: 1, path: '/threads/1' };
  await dan.post('/posts/1/report', { reason: 'Rude' });
  await ann.submit('/threads/1/participants', 'Remove');
  await ann.reply(talk, 'After Bob');
  await ann.deletePost((await ann.reply(talk, 'Gone')).postId);
  await root.startThread('Staff', 'Only', STAFF);
  const [open, beer] = [await ann.startThread(), await ann.startThread('Beer', 'Bitter', 3)];
  for (const thread of [open, beer])
    await root.deletePost((await ann.reply(thread, 'Removed')).postId);
  await forum.db.write((tx) => storeSettings(tx, { heldPosts: 1 }));
  const cat = await member('Cat');
  await cat.startThread('Held');
  await cat.startThread('Held', 'Too', 3);
  const [applicant, spammer] = [await member('Applicant'), await member('Spammer')];
  await forum.db.write(async (tx) => {
    const change = (people, data) =>
      tx.member.updateMany({ where: { id: { in: people.map(({ id }) => id) } }, data });
    await change([applicant], { pending: true });
    await change([spammer, ann], { suspendedUntil: FURTHER_NOTICE });
    await change([ann, dan], { profileAudience: 'staff' });
  });

  const filters = Object.entries(rules).filter(
    ([name, rule]) =>
      typeof rule === 'function' && !['audiencesOf', 'stayingPosts', 'ignoringJobs'].includes(name),
  );
  const seen = {};
  for (const [who, person] of Object.entries({ guest: { id: 0 }, root, ann, bob, kim, cat })) {
    const viewer = await viewerOf(person);
    seen[who] = ids(await db.post.findMany({ where: rules.visiblePosts(viewer) }));
    for (const [name, rule] of filters) {
      const [table, model] = TABLES[/[A-Z][a-z]+$/.exec(name)[0]];
      const where = rule(viewer);
      const queries = [select(table)`FROM ${table} WHERE ${matches(table, where)}`];
      if (table === p)
        queries.push(
          select(p)`FROM ${p} JOIN ${t} ON ${t.id} = ${p.threadId} WHERE ${postMatches(where)}`,
        );
      for (const query of queries)
        expect(ids(await db.rows(query)), `${name} for ${who}`).toBe(
          ids(await db[model].findMany({ where })),
        );
    }
  }
  expect(seen).toEqual({
    guest: '5 6',
    root: '1 4 5 6 7 8 9 10',
    ann: '1 2 5 6',
    bob: '1 5 6',
    kim: '5 6 8 10',
    cat: '5 6 9 10',
  });
});
