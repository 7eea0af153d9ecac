import { expect, test } from 'vitest';
import { insertMember } from '../../../src/models/members/creation.js';
import { STAFF, startForum } from '../../support/forum.js';

const suggested = async (visitor, query) =>
  JSON.parse((await visitor.get(`/mentions?${new URLSearchParams(query)}`)).html).map(
    ({ displayName }) => displayName,
  );

test('a member is found by any word of their name, however it is accented', async () => {
  const { forum, member, index } = await startForum();
  const [ann, root] = [await member('Ann'), await member('Root', 'ADMIN')];
  await forum.db.write(async (tx) => {
    for (const displayName of ['Zoë Marchetti', '小林 誠', 'Sean O’Hara', 'Mazoe'])
      await insertMember(tx, { displayName, createdAt: new Date() });
  });
  const listed = async (visitor, path) =>
    (await visitor.get(path)).text.match(/Zoë Marchetti|Sean O’Hara|Mazoe/g) ?? [];
  for (const [q, ...names] of [
    ['zoe', 'Zoë Marchetti'],
    ['marchetti', 'Zoë Marchetti'],
    ['zoë_m', 'Zoë Marchetti'],
    ['林', '小林 誠'],
    ['ohara', 'Sean O’Hara'],
    ['%'],
  ])
    expect(await suggested(ann, { q }), q).toEqual(names);
  for (const path of ['/members', '/admin']) {
    expect(new Set(await listed(root, `${path}?q=zoe`))).toEqual(
      new Set(['Mazoe', 'Zoë Marchetti']),
    );
    expect(await listed(root, `${path}?q=_`)).toEqual([]);
  }

  await ann.submit('/preferences', 'Save', { displayName: 'Ann Émile' });
  expect(await suggested(root, { q: 'emi' })).toEqual(['Ann Émile']);
  await forum.db.write(async (tx) => {
    await tx.member.updateMany({ data: { nameWords: '' } });
    await tx.site.updateMany({ data: { indexing: '2' } });
  });
  await index();
  expect(await suggested(root, { q: 'zoe' })).toEqual(['Zoë Marchetti']);
});

test('people in the thread are suggested first, to those who can read it', async () => {
  const { member } = await startForum();
  const [stranger, priya] = [await member('Price'), await member('Priya', 'ADMIN')];
  const [open, hidden] = [await priya.startThread(), await priya.startThread('Hush', 'Hi', STAFF)];
  const first = async (where) => (await suggested(stranger, { q: 'pri', ...where }))[0];
  expect([
    await first({}),
    await first({ threadId: open.id }),
    await first({ postId: open.postId }),
    await first({ threadId: hidden.id }),
    await first({ postId: hidden.postId }),
  ]).toEqual(['Price', 'Priya', 'Priya', 'Price', 'Price']);
});
