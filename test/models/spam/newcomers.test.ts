import { expect, test } from 'vitest';
import { DAY, MINUTE } from '../../../src/base/time.js';
import { storeSettings } from '../../../src/models/site/site.js';
import { startForum } from '../../support/forum.js';
import { solid, upload } from '../../support/images.js';

const LINK = 'See https://shop.example/pills';

async function withNewcomer(variables = {}) {
  const site = await startForum({ RATE_LIMITS: 'on', ...variables });
  const [ann, mod] = [await site.member('Ann'), await site.member('Mod', 'MODERATOR')];
  const neo = site.visitor();
  await neo.register('Neo');
  neo.id = mod.id + 1;
  const thread = await ann.startThread();
  const isPublic = async ({ postId }) => (await site.guest.get(`/posts/${postId}`)).status === 200;
  return { ...site, ann, mod, neo, thread, isPublic, app: await site.script(neo) };
}

test('a newcomer’s post appears at once, unless it leads off the forum in any way', async () => {
  const { neo, mod, thread, isPublic, url } = await withNewcomer({
    BASE_URL: 'http://127.0.0.1:{port}',
  });
  for (const text of [
    'Hello',
    `As in ${url}/threads/1 and [this](/about)`,
    '`https://shop.example`',
  ])
    expect(await isPublic(await neo.reply(thread, text)), text).toBe(true);
  for (const text of [
    LINK,
    '[a](//shop.example)',
    'www.shop.example',
    '![a](https://shop.example/a.png)',
    '[a](mailto:a@shop.example)',
  ]) {
    const page = await neo.reply(thread, text);
    expect([await isPublic(page), page.text], text).toEqual([
      false,
      expect.stringContaining('with a link waits for a moderator'),
    ]);
  }

  expect(await isPublic(await neo.startThread('Go to https://shop.example', 'Plain'))).toBe(false);
  expect((await mod.get('/moderation')).text).toContain('A newcomer linked to \u2068shop.example');
});

test('a link that is edited in takes the post out of sight, and an approved one does not again', async () => {
  const { neo, ann, mod, app, thread, isPublic, guest } = await withNewcomer();
  const post = await neo.reply(thread, 'Hello');
  const edit = (body) => app.send('PATCH', `/posts/${post.postId}`, { body });
  await ann.get(thread.path);

  for (const body of [LINK, `${LINK} and https://other.example`]) {
    expect((await edit(body)).json.state).toBe('held');
    expect([await isPublic(post), (await guest.get('/')).text]).toEqual([
      false,
      expect.stringContaining('0 replies'),
    ]);
    await mod.submit('/moderation', 'Approve');
    expect((await edit(`${body} (typo mended)`)).json.state).toBe('visible');
  }
  expect((await ann.get('/unread')).titles).toEqual([]);

  expect((await edit('[Free money](https://shop.example/pills)')).json.state).toBe('held');

  const own = await neo.startThread('Plain title');
  expect((await app.send('PATCH', `/threads/${own.id}`, { title: LINK })).status).toBe(422);
  await ann.reply(own, 'Hello');
  await app.send('PATCH', `/posts/${own.postId}`, { body: LINK });
  expect((await app.send('PATCH', `/threads/${own.id}`, { title: 'Call 555 0100' })).status).toBe(
    422,
  );
});

test('mentions, images and pace are limited kindly, and the text comes back', async () => {
  const { neo, member, thread, travel, app } = await withNewcomer();
  await member('Bob');
  const crowded = await neo.reply(thread, '@ann @bob @mod');
  expect([crowded.error('body'), crowded.field('body')]).toEqual([
    expect.stringContaining('mention 2 people'),
    '@ann @bob @mod',
  ]);
  const picture = upload(await solid('red').png().toBuffer());
  const album = await neo.submit(thread.path, 'Post reply', {
    body: 'Two',
    files: [picture, picture],
  });
  expect([album.error('body'), album.$('[name=attachmentIds]').length]).toEqual([
    expect.stringContaining('1 image'),
    2,
  ]);
  expect((await album.submit('Post reply', { attachmentIds: '1' })).redirectStatus).toBe(303);

  for (let n = 2; n <= 10; n++)
    expect((await app.post(`/threads/${thread.id}/posts`, { body: `Reply ${n}` })).status).toBe(
      201,
    );
  const eleventh = await neo.reply(thread, 'Eleven');
  expect([eleventh.status, eleventh.message, eleventh.field('body')]).toEqual([
    429,
    expect.stringContaining('10 replies a day'),
    'Eleven',
  ]);
  const start = async (title) =>
    (await app.post('/threads', { title, body: 'Text', categoryId: 1 })).outcome;
  expect([await start('A'), await start('B'), await start('C'), await start('D')]).toEqual([
    201,
    201,
    201,
    'newcomer_limit',
  ]);

  travel(DAY + MINUTE);
  expect((await app.post('/threads', { title: 'D', body: LINK, categoryId: 1 })).json.state).toBe(
    'visible',
  );
});

test('it takes both three public posts and a day, and removed posts do not count', async () => {
  const { mod, app, thread, travel } = await withNewcomer();
  const isNewcomer = async () => (await app.get('/me')).json.isNewcomer;
  const write = async () =>
    (await app.post(`/threads/${thread.id}/posts`, { body: `${Math.random()}` })).json.id;
  travel(2 * DAY);
  const ids = [await write(), await write(), await write()];
  expect(await isNewcomer()).toBe(true);

  await mod.logIn('mod');
  await mod.deletePost(ids[2]);
  travel(2 * DAY);
  expect(await isNewcomer()).toBe(true);
  await write();
  expect(await isNewcomer()).toBe(false);
});

test('messages to members are limited, and those to staff never', async () => {
  const { member, app, forum } = await withNewcomer();
  await member('Bob');
  await member('Eve');
  const write = (recipients, body = 'Hi') =>
    app.post('/conversations', { recipients: [recipients], title: 'Hello', body });

  expect((await write('ann', LINK)).status).toBe(422);
  expect([
    (await write('ann')).status,
    (await write('bob')).status,
    (await write('eve')).status,
  ]).toEqual([201, 201, 429]);
  await forum.db.write((tx) => storeSettings(tx, { heldPosts: 3 }));
  const toStaff = await write('mod', LINK);
  expect(toStaff.status).toBe(201);
  await forum.db.write((tx) => storeSettings(tx, { heldPosts: 0 }));
  expect(
    (await app.post(`/threads/${toStaff.json.id}/participants`, { recipients: ['eve'] })).status,
  ).toBe(403);
});

test('a newcomer’s bio is for them and staff, until staff vouch for them, which can be taken back', async () => {
  const { neo, ann, mod, guest, app, script, thread, isPublic } = await withNewcomer();
  await app.send('PATCH', '/me', { bio: 'Cheap watches', website: 'watches.example' });
  const readers = async () =>
    Promise.all(
      [guest, ann, neo, mod].map(async (who) =>
        /watches/.test((await who.get(`/users/${neo.id}`)).html),
      ),
    );
  expect(await readers()).toEqual([false, false, true, true]);
  expect(
    JSON.stringify([await (await script(ann)).all('/members'), (await ann.get('/members')).html]),
  ).not.toContain('watches');

  const record = await mod.submit(`/users/${neo.id}/record`, 'Vouch for them');
  expect(await readers()).toEqual([true, true, true, true]);
  expect(await isPublic(await neo.reply(thread, LINK))).toBe(true);
  await record.submit('Treat as a newcomer');
  expect(await readers()).toEqual([false, false, true, true]);
});

test('RATE_LIMITS=off lifts the limits and holds', async () => {
  const { neo, thread, isPublic } = await withNewcomer({ RATE_LIMITS: 'off' });
  expect(await isPublic(await neo.reply(thread, `${LINK} @ann @mod @neo`))).toBe(true);
});

test('reports from three established members hide a newcomer’s post until it is reviewed', async () => {
  const { neo, ann, mod, guest, member, newcomer, thread, isPublic } = await withNewcomer();
  const [bob, eve, kid] = [await member('Bob'), await member('Eve'), await newcomer('Kid')];
  const post = await neo.startThread('Dubious');
  const report = (who, { postId } = post) =>
    who.post(`/posts/${postId}/report`, { kind: 'spam', reason: `${Math.random()}` });

  for (const who of [ann, ann, bob, kid, guest]) await report(who);
  expect(await isPublic(post)).toBe(true);
  expect((await report(eve)).message).toContain('Thank you');
  expect(await isPublic(post)).toBe(false);

  expect((await mod.submit('/moderation', 'Approve')).text).toContain(
    'Nothing is reported or held',
  );
  for (const who of [ann, bob, eve]) await report(who);
  for (const who of [mod, bob, eve]) await report(who, thread);
  expect([await isPublic(post), await isPublic(thread)]).toEqual([true, true]);
});
