import { expect, test } from 'vitest';
import { matches } from '../../src/db/filters.js';
import { p, select } from '../../src/db/select.js';
import { startForum } from '../support/forum.js';

test('the SQL of a filter picks what Prisma does, also where parts of it say nothing', async () => {
  const { forum, db, member } = await startForum();
  const ann = await member('Ann');
  await ann.reply(await ann.startThread(), 'Second');
  await forum.db.write((tx) => tx.post.updateMany({ where: { id: 2 }, data: { authorId: null } }));
  const parts = [
    {},
    { id: undefined },
    { id: {} },
    { id: 1 },
    { id: { in: [] } },
    { id: { in: [2] } },
    { id: { gt: 1, lte: undefined } },
    { authorId: null },
    { authorId: { not: 1 } },
    { body: "it's" },
    { body: 'Second' },
    { AND: [] },
    { author: {} },
    { author: { id: 1 } },
    { revisions: { some: {} } },
    { revisions: { none: {} } },
  ];
  const ids = (rows) => rows.map(({ id }) => id).sort();
  for (const part of parts)
    for (const where of [
      part,
      { OR: [part, { id: 1 }] },
      { AND: [part, { id: 1 }] },
      { NOT: part },
      { NOT: [part, { id: 1 }] },
    ])
      expect(
        ids(await db.rows(select(p)`FROM ${p} WHERE ${matches(p, where)}`)),
        JSON.stringify(where),
      ).toEqual(ids(await db.post.findMany({ where })));
});

test('a filter that has no SQL form is refused, and not passed over', () => {
  expect(() => matches(p, { OR: [{}] })).toThrow('no SQL form');
  expect(() => matches(p, { body: { contains: 'x' } })).toThrow('no SQL form');
  expect(() => matches(p, { revisions: { every: { id: 1 } } })).toThrow('no SQL form');
});
