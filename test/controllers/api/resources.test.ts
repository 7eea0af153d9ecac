import sharp from 'sharp';
import { expect, test, vi } from 'vitest';
import { DAY } from '../../../src/base/time.js';
import { LIMITS, RATES } from '../../../src/config/limits.js';
import { parseVariables } from '../../../src/config/variables.js';
import { storeSettings } from '../../../src/models/site/site.js';
import { GENERAL, NO_BACKGROUND, STAFF, startForum } from '../../support/forum.js';
import { checkedFetch, Script } from '../../support/script.js';

const THREAD = { title: 'Hello', body: 'First', categoryId: GENERAL };

test('a member starts, renames, edits and deletes, under a sub-path too', async () => {
  const { member, script, guest } = await startForum({ BASE_URL: 'http://127.0.0.1:{port}/forum' });
  const [ann, bob] = [await script(await member('Ann')), await script(await member('Bob'))];
  const { status, headers, json: thread } = await ann.post('/threads', THREAD);
  const path = `/threads/${thread.id}`;
  expect([status, (await bob.get(headers.get('Location'))).json]).toEqual([201, thread]);
  expect((await guest.request(thread.url)).posts).toEqual(['First']);
  expect((await ann.send('PATCH', path, { title: 'Renamed' })).json.title).toBe('Renamed');
  expect((await ann.send('PATCH', path, { categoryId: STAFF })).status).toBe(403);
  expect((await bob.send('PATCH', path, { title: 'Mine' })).status).toBe(403);

  const { json: post } = await bob.post(`${path}/posts`, { body: '<b>Hi</b>' });
  expect(post).toMatchObject({ html: '<p>&lt;b&gt;Hi&lt;/b&gt;</p>\n', author: { handle: 'bob' } });
  const edit = (who, body) =>
    who.send('PATCH', `/posts/${post.id}`, { body, version: post.version });
  expect([
    (await edit(ann, 'A')).status,
    (await edit(bob, 'B')).status,
    (await edit(bob, 'C')).status,
  ]).toEqual([403, 200, 409]);

  expect((await ann.send('DELETE', path)).status).toBe(403);
  expect((await bob.send('DELETE', `/posts/${post.id}`)).status).toBe(204);
  expect((await ann.send('DELETE', path)).status).toBe(204);
  expect((await bob.get(path)).outcome).toBe('not_found');
});

test('cursors neither skip nor repeat while a list changes, even where times are equal', async () => {
  const now = new Date();
  const { member, script, fill } = await startForum({}, { now: () => now });
  const owner = await member('Mod', 'MODERATOR');
  const [mod, api] = [await script(owner), await script()];
  for (let n = 1; n <= 7; n++)
    await mod.post('/threads', { ...THREAD, categoryId: n === 6 ? STAFF : GENERAL });
  for (const id of [2, 3, 4]) await mod.send('PUT', `/threads/${id}/pin`);
  const ids = (items) => items.map(({ id }) => id);
  expect(ids(await api.all('/threads?limit=2'))).toEqual([4, 3, 2, 7, 5, 1]);
  expect(ids(await mod.all(`/threads?limit=1&categoryId=${STAFF}`))).toEqual([6]);

  const posts = await fill({ id: 1 }, owner, 5);
  const { json } = await api.get('/threads/1/posts?limit=3');
  for (const id of posts.slice(0, 2)) await mod.send('DELETE', `/posts/${id}`);
  expect(ids(await api.all(json.next))).toEqual(posts.slice(2));
  expect(Object.keys((await api.get('/threads?after=x&limit=101')).json.errors)).toEqual([
    'after',
    'limit',
  ]);
  expect((await api.get('/threads/1/posts?after=9999999999_9999999999999_1')).json.items).toEqual(
    [],
  );
});

test('an Idempotency-Key creates once, for one member and one request', async () => {
  const { member, script, db, travel } = await startForum();
  const [ann, bob] = [await script(await member('Ann')), await script(await member('Bob'))];
  const start = async (who, changes) =>
    (await who.post('/threads', { ...THREAD, ...changes }, { 'Idempotency-Key': 'one' })).json;
  expect((await start(ann, { categoryId: STAFF })).code).toBe('invalid');
  expect((await Promise.all([start(ann), start(ann), start(ann)])).map(({ id }) => id)).toEqual([
    1, 1, 1,
  ]);
  expect((await start(ann, { title: 'Other' })).code).toBe('idempotency_key_reused');
  expect((await start(bob)).id).toBe(2);
  travel(DAY);
  expect((await start(ann)).id).toBe(3);
  await ann.post('/threads', THREAD);
  expect(await db.post.count()).toBe(4);
});

test('members are found by name but never by address, and an icon can be set and removed', async () => {
  const { member, script, guest } = await startForum();
  await member('Zoë', 'MODERATOR');
  const ann = await script(await member('Ann'));
  expect(await ann.all('/members?q=ZO')).toMatchObject([
    { handle: 'zoë', roles: ['USER', 'MODERATOR'] },
  ]);
  expect(await ann.all('/members?q=example')).toEqual([]);
  expect(JSON.stringify(await ann.all('/members?limit=1'))).not.toContain('example.org');

  const png = await sharp({ create: { width: 9, height: 9, channels: 3, background: 'red' } })
    .png()
    .toBuffer();
  const put = (body, type = 'image/png') =>
    ann.send('PUT', '/me/icon', body, { 'Content-Type': type });
  const { iconUrl } = (await put(png)).json;
  expect((await sharp((await guest.request(iconUrl)).bytes).metadata()).width).toBe(9);
  expect((await put('not a picture')).json.errors.icon).toContain('not an image');
  expect((await put('')).status).toBe(422);
  expect((await put(Buffer.alloc(LIMITS.iconBytes + 1))).status).toBe(413);
  expect((await put(png, 'multipart/form-data; boundary=x')).status).toBe(415);
  expect((await ann.send('DELETE', '/me/icon')).json.iconUrl).toContain('v=default');
});

test('an administrator creates, closes and deletes a category', async () => {
  const { member, script } = await startForum();
  const [root, api] = [await script(await member('Root', 'ADMIN')), await script()];
  const [user] = await root.all('/roles');
  const { json: made } = await root.post('/categories', {
    name: 'News',
    isPublic: true,
    reply: [user.id],
  });
  const path = `/categories/${made.id}`;
  expect(made).toMatchObject({ read: [], reply: [user.id], start: [] });
  expect((await root.send('PATCH', path, made)).json).toEqual(made);
  expect((await root.send('PATCH', path, { name: 'News' })).json).toEqual(made);
  expect((await root.send('PATCH', path, { read: [99] })).status).toBe(422);
  expect((await root.send('PATCH', path, { title: 'News' })).json.detail).toContain(
    'one of: name,',
  );
  expect((await root.post('/categories', { name: 'Club' })).json).toMatchObject({
    isPublic: false,
    start: [user.id],
  });
  expect((await api.get(path)).json).toEqual({
    ...made,
    abilities: ['read'],
    read: undefined,
    reply: undefined,
    start: undefined,
  });
  await root.post('/threads', { ...THREAD, categoryId: made.id });
  expect((await root.send('PATCH', path, { isPublic: 'perhaps' })).json.errors).toEqual({
    isPublic: 'This must be true or false.',
  });
  await root.send('PATCH', path, { isPublic: false, reply: [] });
  expect((await api.get(path)).status).toBe(404);
  await root.send('DELETE', `${path}?categoryId=${GENERAL}`);
  expect(await api.all('/categories')).toMatchObject([{ name: 'General', threadCount: 1 }]);
});

test('a moderator works the queue, regroups threads and suspends, all on the record', async () => {
  const { member, script, forum, db } = await startForum();
  const [mod, ann] = [
    await script(await member('Mod', 'MODERATOR')),
    await script(await member('Ann')),
  ];
  await forum.db.write((tx) => storeSettings(tx, { heldPosts: 1 }));
  await mod.post('/threads', THREAD);
  const { json: held } = await ann.post('/threads/1/posts', { body: 'Let me in' });
  await ann.post('/posts/1/reports', { reason: 'Dull' });
  expect(await mod.all('/queue?limit=1')).toMatchObject([
    { reports: [{ reason: 'Dull' }] },
    { id: held.id, state: 'held' },
  ]);
  await mod.send('DELETE', '/posts/1/reports');
  await mod.post(`/posts/${held.id}/approval`, { version: held.version });
  expect(await mod.all('/queue')).toEqual([]);

  const { json: split } = await mod.post('/threads/1/split', { ...THREAD, postIds: [held.id] });
  expect((await mod.post(`/threads/${split.id}/merge`, { into: 1 })).json.postCount).toBe(2);
  expect((await ann.post(`/threads/${split.id}/posts`, { body: 'Late' })).json.threadId).toBe(1);
  await mod.send('PUT', '/threads/1/lock');
  expect((await ann.post('/threads/1/posts', { body: 'More' })).json.detail).toBe(
    'This thread is locked.',
  );
  await mod.send('DELETE', `/posts/${held.id}`);
  await mod.post(`/posts/${held.id}/restoration`);
  await mod.send('PUT', '/members/2/suspension', { days: 3, reason: 'Rest' });
  expect(await ann.standing()).toBe('account_locked');
  await mod.send('DELETE', '/members/2/suspension');
  expect(await ann.standing()).toBe(200);
  const events = await db.auditEntry.findMany({
    where: { actorHandle: 'mod' },
    orderBy: { id: 'asc' },
  });
  expect(events.map(({ action }) => action).join(' ')).toContain(
    'report.dismissed post.approved thread.split thread.merged thread.locked post.removed post.restored member.suspended member.reinstated',
  );
});

test('every error is a problem document with its own status', async () => {
  const { member, script, forum, guest, logs, fill } = await startForum(
    { RATE_LIMITS: 'on' },
    NO_BACKGROUND,
  );
  const author = await member('Ann');
  const ann = await script(author);
  const sent = async (body, headers) => (await ann.post('/threads', body, headers)).outcome;
  expect(
    await Promise.all(['{"title": ', '[]', 'null', '"text"'].map((body) => sent(body))),
  ).toEqual(Array(4).fill('bad_request'));
  expect(await sent(Buffer.from('{"title": "café"}', 'latin1'))).toBe('bad_request');
  expect(await sent('title=x', { 'Content-Type': 'application/x-www-form-urlencoded' })).toBe(
    'unsupported_media_type',
  );
  expect(await sent('{}', { 'Content-Type': 'application/json; charset=latin1' })).toBe(
    'unsupported_media_type',
  );
  expect(await sent('{}', { 'Content-Encoding': 'gzip' })).toBe('bad_request');
  expect(await sent({ ...THREAD, body: 'x'.repeat(LIMITS.formBytes) })).toBe('too_large');
  expect(
    (await ann.post('/threads', { title: 7, body: ' ', categoryId: 'one' })).json.errors,
  ).toEqual({
    title: 'This must be text.',
    body: 'This cannot be empty.',
    categoryId: 'Choose one of the categories.',
  });
  for (const path of ['/nothing', '/threads/99999999999', '/posts/%E0', '/'])
    expect((await ann.get(path)).outcome).toBe('not_found');
  expect((await guest.get('/api/v2/me')).headers.get('Content-Type')).toContain('problem+json');
  expect((await ann.send('PUT', '/threads')).headers.get('Allow')).toBe('GET, POST');

  await fill(await author.startThread(), author, RATES.posting.times - 1);
  const tooOften = await ann.post('/threads', THREAD);
  expect([tooOften.status, Number(tooOften.headers.get('Retry-After')) > 0]).toEqual([429, true]);

  await forum.db.write((tx) => tx.$executeRaw`ALTER TABLE "Post" RENAME TO "Lost"`);
  expect((await ann.get('/posts/1')).outcome).toBe('server_error');
  await vi.waitFor(() => expect(logs.pop().level).toBe(50));
});

test.each(['*', 'app.example.org', 'https://app.example.org/page', 'https://*.example.org'])(
  'CORS_ORIGINS=%s stops the start',
  (CORS_ORIGINS) => {
    expect(() => parseVariables({ CORS_ORIGINS })).toThrow('CORS_ORIGINS: must list origins');
  },
);

test('a script attaches, tags, searches, likes, follows and writes in private', async () => {
  const { member, script, announce, url } = await startForum();
  const [ann, bob] = [await script(await member('Ann')), await script(await member('Bob'))];
  const { json: file } = await ann.post('/attachments?name=notes.txt', Buffer.from('Malt'));
  const { json: thread } = await ann.post('/threads', {
    ...THREAD,
    body: 'Ask @bob',
    tags: ['Dark Ale'],
    attachmentIds: [file.id],
  });
  await announce();
  expect(await bob.all('/search?q=ask&tag=dark-ale')).toMatchObject([
    {
      title: 'Hello',
      post: { attachments: [file] },
      excerpt: [{ text: 'Ask', isMatch: true }, {}],
    },
  ]);
  expect(await (await checkedFetch(new Request(file.contentUrl))).text()).toBe('Malt');
  expect(await bob.all('/tags')).toEqual([{ name: 'dark-ale', threadCount: 1 }]);
  expect(await bob.all('/notifications?unread=true')).toMatchObject([
    { kind: 'mention', threadId: thread.id },
  ]);
  expect(await bob.all('/unread')).toMatchObject([{ id: thread.id }]);
  await bob.send('PUT', '/posts/1/read');
  expect([await bob.all('/unread'), await bob.all('/notifications?unread=true')]).toEqual([[], []]);
  await bob.send('PUT', '/posts/1/like');
  expect((await bob.get('/posts/1')).json).toMatchObject({ likeCount: 1, isLiked: true });

  const write = () =>
    bob.post('/conversations', { recipients: ['ann'], title: 'Psst', body: 'Hi' });
  expect((await write()).json).toMatchObject({
    categoryId: null,
    participants: [{ handle: 'ann' }, { handle: 'bob' }],
  });
  expect(await ann.all('/conversations')).toMatchObject([{ title: 'Psst' }]);
  await ann.send('PUT', '/members/2/block');
  expect([(await write()).status, await ann.all('/me/blocks')]).toMatchObject([422, [{ id: 2 }]]);
  expect((await new Script(url).get('/me', { 'Accept-Language': 'zh' })).json.detail).toBe(
    '此操作需要令牌或登录。',
  );
});
