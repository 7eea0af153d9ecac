import { expect, test } from 'vitest';
import { smallPng } from '../support/dumps.js';
import { STAFF, startForum } from '../support/forum.js';

/** All that the pages and the API say of a member, to one person. */
function profileReader({ guest, script }, { id }) {
  return async (person) => {
    const api = await script(person === guest ? undefined : person);
    return JSON.stringify([
      (await person.get(`/users/${id}`)).text,
      (await person.get('/members')).text,
      (await api.get(`/members/${id}`)).json,
      (await api.get('/members')).json,
    ]);
  };
}

test('a role shows only to staff and its holder until the owner makes it public', async () => {
  const site = await startForum();
  const root = await site.member('Root', 'ADMIN');
  const api = await site.script(root);
  const { json: role } = await api.post('/roles', { name: 'Under investigation', parentId: 1 });
  const [ann, bob] = [await site.member('Ann', role.id), await site.member('Bob', role.id)];
  const people = [site.guest, await site.member('Cy'), ann, await site.member('Mod', 'MODERATOR')];
  const read = profileReader(site, ann);
  const knowing = async () =>
    (await Promise.all(people.map(read))).map((text) => text.includes('investigation'));

  expect(await knowing()).toEqual([false, false, true, true]);
  expect((await bob.get(`/users/${ann.id}`)).texts('.profile .tag')).toEqual(['Member']);
  await root.submit(`/admin/roles/${role.id}`, 'Save', { isPublic: 'on' });
  expect(await knowing()).toEqual([true, true, true, true]);
  expect((await api.send('PATCH', `/roles/${role.id}`, { isPublic: false })).json).toEqual(role);
  expect(await knowing()).toEqual([false, false, true, true]);
});

test('outside its audience a profile is unknown, or only a name beside a post that can be read', async () => {
  const site = await startForum();
  const { guest } = site;
  const [ann, bob] = [await site.member('Ann', 'MODERATOR'), await site.member('Bob')];
  const read = profileReader(site, ann);
  const known = async (person) => [...new Set((await read(person)).match(/@ann|Brewer/g))];
  const icon = async (person) => (await person.get(`/users/${ann.id}/icon`)).bytes;
  const drawn = await icon(guest);
  await ann.submit('/preferences', 'Save', {
    bio: 'Brewer',
    profileAudience: 'members',
    icon: new File([await smallPng()], 'me.png'),
  });
  await ann.startThread('Backstage', 'Hello', STAFF);
  expect([await known(guest), await icon(guest), await known(bob)]).toEqual([
    [],
    drawn,
    ['@ann', 'Brewer'],
  ]);

  await ann.submit('/preferences', 'Save', { profileAudience: 'staff' });
  expect(await known(bob)).toEqual([]);
  await ann.startThread();
  expect([await known(guest), await icon(guest), await known(bob)]).toEqual([
    ['@ann'],
    await icon(ann),
    ['@ann'],
  ]);
  expect((await guest.get('/members')).text).not.toContain('@ann');
});
