import { expect, test } from 'vitest';
import { storeSettings } from '../../../src/models/site/site.js';
import { startForum } from '../../support/forum.js';

/** A real name for staff that must be given, a public country that may be, and a public birthday that is not asked. */
async function withFields(variables) {
  const site = await startForum(variables);
  const root = await site.member('Root', 'ADMIN');
  for (const field of [
    { name: 'Real name', atRegistration: 'required' },
    {
      name: 'Country',
      kind: 'choice',
      choices: 'Côte d’Ivoire\r\nTrinidad & Tobago',
      isPublic: 'on',
      atRegistration: 'optional',
    },
    { name: 'Birthday', kind: 'date', isPublic: 'on' },
  ])
    await root.submit('/admin/profile-fields/new', 'Save', field);
  return { ...site, root, api: await site.script(root) };
}

const shown = async (who, id) => (await who.get(`/users/${id}`)).texts('.profile-fields dd');

test('registration asks for the chosen fields, shows all faults at once, and staff see the answers when they approve', async () => {
  const { forum, root, guest } = await withFields();
  await forum.db.write((tx) => storeSettings(tx, { registration: 'approved' }));
  const refused = await guest.register('A', { field1: ' ', field2: 'Atlantis' });
  expect([
    refused.error('field1'),
    refused.error('field2'),
    refused.error('displayName'),
    refused.field('field3'),
  ]).toEqual([
    'Fill in this field.',
    'Choose from the list.',
    expect.stringContaining('at least 2'),
    undefined,
  ]);

  await guest.register('Ann', { field1: 'Ann <Smith>', field2: 'Trinidad & Tobago' });
  expect((await root.get('/moderation/applicants')).texts('dd')).toEqual([
    'Ann <Smith> Not public',
    'Trinidad & Tobago',
  ]);
});

test('a field for staff reaches only them and its member, and a birthday is the same day everywhere', async () => {
  const { root, guest, member, script } = await withFields();
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  await bob.submit('/preferences', 'Save', { timeZone: 'America/Los_Angeles' });
  await ann.submit('/preferences', 'Save', {
    field1: 'Ann Smith',
    field3: '1990-05-01',
    timeZone: 'Pacific/Kiritimati',
  });

  for (const who of [guest, bob]) expect(await shown(who, ann.id)).toEqual(['1 May 1990']);
  for (const who of [ann, root])
    expect(await shown(who, ann.id)).toEqual(['Ann Smith Not public', '1 May 1990']);
  expect(
    (await (await script(bob)).get(`/members/${ann.id}`)).json.fields.map(({ name }) => name),
  ).toEqual(['Country', 'Birthday']);
  expect((await ann.get('/preferences/data.json')).html).toContain('Ann Smith');
});

test('a request that leaves a field out keeps it, an empty one clears it, and an impossible day is refused', async () => {
  const { member, script } = await withFields();
  const ann = await member('Ann');
  const change = async (fields) => (await script(ann)).send('PATCH', '/me', { fields });
  await change({ 1: 'Ann Smith', 3: '2000-02-29' });
  await ann.post('/preferences', { displayName: 'Anne' });

  expect((await change({ 3: '2001-02-29' })).status).toBe(422);
  expect((await change({ 1: '' })).json.fields.map(({ value }) => value)).toEqual([
    '',
    '',
    '2000-02-29',
  ]);
});

test('once filled in, a field cannot change its kind, and a dropped choice stays with who made it', async () => {
  const { api, root, member, db } = await withFields();
  const ann = await member('Ann');
  await ann.submit('/preferences', 'Save', { field1: 'Ann Smith', field2: 'Côte d’Ivoire' });
  for (const change of [{ kind: 'date' }, { name: 'country' }])
    expect((await api.send('PATCH', '/profile-fields/1', change)).status).toBe(422);

  await api.send('PATCH', '/profile-fields/2', { choices: ['Peru'] });
  expect((await ann.submit('/preferences', 'Save')).field('field2')).toBe('Côte d’Ivoire');
  await root.submit('/admin/profile-fields/1', 'Delete the field and its answers');
  expect(await db.profileValue.count()).toBe(1);
});

test('a field that becomes public shows the answers that were given in public, and others when their member says so', async () => {
  const { api, guest, member, script } = await withFields();
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  await ann.submit('/preferences', 'Save', { field3: '1990-05-01' });
  await api.send('PATCH', '/profile-fields/3', { isPublic: false });
  await bob.submit('/preferences', 'Save', { field3: '1980-02-03' });
  await ann.submit('/preferences', 'Save', { theme: 'dark' });
  expect(await shown(guest, ann.id)).toEqual([]);

  await api.send('PATCH', '/profile-fields/3', { isPublic: true });
  await bob.submit('/preferences', 'Save', { theme: 'dark' });
  expect([
    await shown(guest, ann.id),
    await shown(guest, bob.id),
    await shown(bob, bob.id),
  ]).toEqual([['1 May 1990'], [], ['3 Feb 1980 Not public']]);
  expect(JSON.stringify((await (await script()).get(`/members/${bob.id}`)).json)).not.toContain(
    '1980',
  );
  await bob.submit('/preferences', 'Save', { publishedFieldIds: 3 });
  expect(await shown(guest, bob.id)).toEqual(['3 Feb 1980']);
});

test('a newcomer’s public fields are withheld with their bio', async () => {
  const { guest, newcomer } = await withFields({ RATE_LIMITS: 'on' });
  const neo = await newcomer('Neo');
  await neo.submit('/preferences', 'Save', { field3: '1990-05-01' });
  expect([await shown(guest, neo.id), await shown(neo, neo.id)]).toEqual([[], ['1 May 1990']]);
});
