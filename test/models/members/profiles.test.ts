import { expect, test } from 'vitest';
import { ROLE } from '../../../src/access/permissions.js';
import { STAFF, startForum } from '../../support/forum.js';
import { colourAt, solid, upload } from '../../support/images.js';

test('a profile has a bio and a website, as text, which staff can remove', async () => {
  const { member, guest, script } = await startForum();
  const [ann, root] = [await member('Ann'), await member('Root', 'ADMIN')];
  await ann.submit('/preferences', 'Save', {
    bio: '<b>Hops</b> & **malt**',
    website: 'ann.example/a',
  });
  await ann.post('/preferences', { displayName: 'Anne' });
  const page = await guest.get('/users/1');
  expect([page.texts('.bio'), page.$('[rel~=me]').attr('href')]).toEqual([
    ['<b>Hops</b> & **malt**'],
    'https://ann.example/a',
  ]);
  for (const website of [
    'javascript:alert(1)//a.b',
    'https://a@b.example',
    'no where',
    `a.example/${'x'.repeat(200)}`,
  ])
    expect(
      (await ann.submit('/preferences', 'Save', { website })).error('website'),
      website,
    ).not.toBe('');
  const api = await script(ann);
  expect((await api.send('PATCH', '/me', { bio: 'x'.repeat(501) })).status).toBe(422);
  expect((await api.send('PATCH', '/me', { bio: 'Ale' })).json).toMatchObject({
    bio: 'Ale',
    website: 'https://ann.example/a',
  });
  expect(JSON.parse((await ann.get('/preferences/data.json')).html).bio).toBe('Ale');
  await root.submit('/admin/members/1', 'Save', { removeBio: 'on' });
  expect((await api.get('/members/1')).json).toMatchObject({ bio: '', website: '' });
});

test('its counts and its activity are of what the reader can see', async () => {
  const { member, guest } = await startForum();
  const [ann, mod, other] = [
    await member('Ann'),
    await member('Mod', 'MODERATOR'),
    await member('Other', 'MODERATOR'),
  ];
  const thread = await ann.startThread('Asked');
  await mod.reply(thread, 'Answered');
  for (const path of ['/posts/2/like', '/posts/2/answer']) await ann.post(path);
  await other.post(`/posts/${(await mod.startThread('Hidden', 'Text', STAFF)).postId}/like`);
  await mod.deletePost((await mod.reply(thread, 'Oops')).postId);
  const seenBy = async (reader) =>
    (await reader.get(`/users/${mod.id}`)).texts('.figures dd, .rows .meta > span:first-child');
  expect(await seenBy(guest)).toEqual(['1', '0', '1', '1', 'Gave the accepted answer']);
  expect(await seenBy(other)).toEqual([
    '2',
    '1',
    '2',
    '1',
    'Started this thread',
    'Gave the accepted answer',
  ]);
});

test('posts show a staff badge for as long as their author is staff', async () => {
  const { member, guest } = await startForum();
  const [ann, root] = [await member('Ann'), await member('Root', 'ADMIN')];
  const thread = await ann.startThread();
  for (const [roleIds, badges] of [
    [[ROLE.USER], 0],
    [[ROLE.USER, ROLE.MODERATOR], 1],
    [[ROLE.USER], 0],
  ]) {
    await root.submit('/admin/members/1', 'Save', { roleIds });
    for (const reader of [guest, root])
      expect((await reader.get(thread.path)).$('article .staff')).toHaveLength(badges);
  }
});

test('members get a list of members, without addresses, applicants or spammers', async () => {
  const { member, visitor } = await startForum();
  const [zed, root, spammer] = [
    await member('Zed'),
    await member('Root', 'ADMIN'),
    await member('Pills'),
    await member('Ann'),
  ];
  await root.post(`/users/${spammer.id}/cleanup`, { reason: 'Spam' });
  await root.submit('/admin/settings', 'Save', { registration: 'approved' });
  await visitor().register('Applicant');
  const page = await (await zed.get('/')).follow('Members');
  const namesOn = (each) => each.texts('.member .name');
  expect([namesOn(page), page.html.includes('ann@')]).toEqual([['Ann', 'Root', 'Zed'], false]);
  expect(namesOn(await page.follow('Staff', 'main'))).toEqual(['Root']);
  expect(namesOn(await page.submit('Find', { q: '@ZE' }))).toEqual(['Zed']);
});

test('an icon is previewed before it is saved, and need not be chosen again', async () => {
  const { member, guest } = await startForum();
  const ann = await member('Ann');
  const preview = await ann.submit('/preferences', 'Preview', {
    bio: 'Typed',
    icon: upload(await solid('red', 400, 200).png().toBuffer()),
  });
  const shown = Buffer.from(preview.$('.profile img').attr('src').split(',')[1], 'base64');
  expect([await colourAt(shown), preview.field('bio'), preview.offers('Save')]).toEqual([
    'red',
    'Typed',
    true,
  ]);
  expect(await colourAt((await guest.get('/users/1/icon')).bytes)).not.toBe('red');
  await (await preview.submit('Save', { displayName: '' })).submit('Save', { displayName: 'Ann' });
  expect(await colourAt((await guest.get('/users/1/icon')).bytes)).toBe('red');
});
