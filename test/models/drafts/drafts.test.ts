import { expect, test } from 'vitest';
import { DAY } from '../../../src/base/time.js';
import { LIMITS } from '../../../src/config/limits.js';
import { sweep } from '../../../src/models/sweeping.js';
import { STAFF, startForum } from '../../support/forum.js';
import { PASSWORD } from '../../support/visitor.js';

async function withThread(variables) {
  const site = await startForum(variables);
  const [ann, mod] = [await site.member('Ann'), await site.member('Mod', 'MODERATOR')];
  const thread = await ann.startThread('Ale');
  const listed = async (who = ann) => (await who.get('/drafts')).texts('.draft .excerpt');
  const inForm = async (path = thread.path, who = ann) => (await who.get(path)).field('body');
  const endSessions = () => site.forum.db.write((tx) => tx.session.deleteMany());
  return { ...site, ann, mod, thread, listed, inForm, endSessions };
}

/** As the editor's script does, and without a cookie. */
function autosave({ url }, page, fields) {
  const body = new URLSearchParams({ _draft: page.field('_draft'), ...fields });
  return fetch(`${url}/drafts`, { method: 'POST', body, headers: { 'Stoa-In-Place': '1' } });
}

test('each kind of draft follows its member to another device, whole, until it is stored', async () => {
  const { ann, visitor, thread, listed, mod } = await withThread({
    BASE_URL: 'http://127.0.0.1:{port}/forum',
  });
  const phone = visitor();
  await phone.logIn('ann');
  const poll = { pollQuestion: 'Which?', pollOptions: 'Pale\nDark', pollMaxChoices: '2' };
  for (const [path, button, fields] of [
    [`/threads/${thread.id}`, 'Post reply', { body: 'A reply' }],
    ['/threads/new', 'Start thread', { title: 'Stout', tags: 'dark', body: 'A thread', ...poll }],
    ['/posts/1/edit', 'Save', { body: 'An edit', tags: 'pale' }],
    ['/messages/new', 'Send', { recipients: 'mod', title: 'Hi', body: 'A message' }],
  ]) {
    await ann.submit(path, 'Save draft', { ...fields, files: new File(['x'], 'notes.txt') });
    expect([await listed(phone), await listed(mod)]).toEqual([[fields.body], []]);
    const form = await phone.get(path);
    for (const [name, value] of Object.entries(fields)) expect(form.field(name)).toBe(value);
    const link = (await phone.get('/drafts')).texts('.draft h2')[0];
    const sent = await (await (await phone.get('/drafts')).follow(link)).submit(button);
    const postId = sent.landedAt.split('#')[1];
    expect([sent.posts, sent.texts(`#${postId} .attachments a`), await listed()]).toEqual([
      expect.arrayContaining([fields.body]),
      ['notes.txt'],
      [],
    ]);
  }
});

test('a draft outlasts a preview, a refusal, a link, a rename and a merge, and ends when it is discarded', async () => {
  const { ann, mod, thread, inForm, listed } = await withThread();
  await ann.submit(thread.path, 'Preview', { body: 'One' });
  await ann.get('/posts/1');
  expect([await inForm(), await inForm()]).toEqual(['One', 'One']);

  for (const label of ['Edit', 'Delete']) {
    const page = await ann.submit(thread.path, label, { body: `One ${label}` });
    expect([page.texts('h1')[0], await inForm()]).toEqual([
      expect.stringContaining(label),
      `One ${label}`,
    ]);
  }

  const open = await ann.get(thread.path);
  await mod.post('/threads/1/lock');
  await open.submit('Post reply', { body: 'One Delete, and more' });
  await mod.post('/threads/1/lock/deletion');
  await mod.submit('/threads/1/edit', 'Save', { title: 'Renamed' });
  const target = await mod.startThread('Target');
  await mod.post('/threads/1/merge', { into: target.id });
  expect(await inForm(target.path)).toBe('One Delete, and more');

  const after = await ann.submit(target.path, 'Discard draft');
  expect([after.message, after.field('body'), await listed()]).toEqual([
    'The draft has been discarded.',
    '',
    [],
  ]);
});

test('with two tabs the newest text is in the form, and the other can be had back', async () => {
  const { ann, thread, inForm, listed } = await withThread();
  const [one, two] = [await ann.get(thread.path), await ann.get(thread.path)];
  await one.submit('Preview', { body: 'From one' });
  const preview = await two.submit('Preview', { body: 'From two' });
  await preview.submit('Preview', { body: 'Reworded' });
  expect([await inForm(), await listed()]).toEqual([
    'Reworded',
    ['Reworded', 'From one', 'From two'],
  ]);
  const earlier = await (await ann.get('/drafts')).follow('Ale', '.draft:has(.tag)');
  expect(earlier.field('body')).toBe('From two');

  await ann.submit(thread.path, 'Post reply');
  expect([await inForm(), await listed()]).toEqual(['From one', ['From one']]);
  await ann.submit('/drafts', 'Discard');
  expect(await listed()).toEqual([]);
});

test('a form that was opened for another category, person or quotation starts afresh', async () => {
  const { mod, inForm, listed } = await withThread();
  await mod.submit(`/threads/new?category=${STAFF}`, 'Preview', { body: 'For staff' });
  await mod.submit('/messages/new?to=ann', 'Preview', { body: 'For Ann' });
  await mod.submit('/threads/1', 'Preview', { body: 'A reply' });
  const paths = [
    '/threads/new',
    `/threads/new?category=${STAFF}`,
    '/threads/new?category=1',
    '/messages/new?to=ann',
    '/messages/new?to=bob',
  ];
  expect(await Promise.all(paths.map((path) => inForm(path, mod)))).toEqual([
    'For staff',
    'For staff',
    '',
    'For Ann',
    '',
  ]);
  expect(await inForm('/threads/1/posts?quote=1', mod)).toMatch(/^> \[Ann wrote/);

  const another = await (await mod.get('/threads/new')).follow('Start another');
  await another.submit('Start thread', { title: 'Other', body: 'Something else' });
  expect(await listed(mod)).toContain('For staff');
});

test('the draft of an edit holds only what was changed, and meets what was changed since', async () => {
  const { ann, mod, listed } = await withThread();
  await ann.submit('/posts/1/edit', 'Preview');
  expect((await ann.get('/drafts')).$('.draft').length).toBe(0);
  await ann.submit('/posts/1/edit', 'Preview', { body: 'Mine' });
  await mod.submit('/posts/1/edit', 'Save', { title: 'Better', body: 'Theirs' });
  const conflict = await ann.submit('/posts/1/edit', 'Save');
  expect([conflict.field('title'), conflict.field('body'), conflict.texts('.conflict')]).toEqual([
    'Better',
    'Mine',
    ['Theirs'],
  ]);
  expect([(await conflict.submit('Save')).posts, await listed()]).toEqual([['Mine'], []]);
});

test('text that is sent after its session has ended is kept for its member alone', async () => {
  const site = await withThread();
  const { ann, mod, endSessions, listed, inForm, db } = site;
  const [message, profile] = [await ann.get('/messages/new'), await ann.get('/preferences')];
  const thread = await ann.get('/threads/1');
  await endSessions();
  await autosave(site, thread, { body: 'Typed on', _typedAt: 1 });
  const login = await message.submit('Send', {
    recipients: 'mod',
    title: 'Hi',
    body: 'Between us',
  });
  const asMod = await login.submit('Log in', { username: 'mod', password: PASSWORD });
  expect([asMod.landedAt, asMod.field('body'), await listed()]).toEqual(['/messages/new', '', []]);
  expect(JSON.stringify(await db.session.findMany())).not.toContain('Between us');

  await endSessions();
  const again = await profile.submit('Save', { bio: 'Brewer', theme: 'dark' });
  const back = await again.submit('Log in', { username: 'ann', password: PASSWORD });
  expect([back.field('bio'), back.field('theme')]).toEqual(['Brewer', 'dark']);
  await back.submit('Save');
  await mod.logIn('mod');
  expect([
    await inForm('/messages/new'),
    await inForm(),
    (await ann.get('/drafts')).$('.draft').length,
  ]).toEqual(['Between us', 'Typed on', 2]);
});

test('a tab that another member left open sends nothing, and its text goes to them', async () => {
  const { ann, visitor, db } = await withThread();
  const shared = visitor();
  await shared.logIn('ann');
  const tab = await shared.get('/messages/new');
  await shared.logIn('mod');
  const page = await tab.submit('Send', { recipients: 'mod', title: 'Hi', body: 'Between us' });
  expect([page.status, page.html.includes('Between us'), await db.post.count()]).toEqual([
    403,
    false,
    1,
  ]);
  const own = await ann.get('/messages/new');
  expect(own.field('body')).toBe('Between us');
});

test('a script’s save needs a true ticket, and one that comes late changes nothing', async () => {
  const site = await withThread();
  const { ann, mod, thread, inForm, listed, travel } = site;
  const page = await ann.get(thread.path);
  await autosave(site, page, { body: 'Newer', _typedAt: 2 });
  await autosave(site, page, { body: 'Older', _typedAt: 1 });
  expect(await inForm()).toBe('Newer');
  await page.submit('Post reply', { body: 'Newer still', _typedAt: 3 });
  await autosave(site, page, { body: 'Newer still', _typedAt: 3 });
  expect(await listed()).toEqual([]);

  const statusOf = async (fields) =>
    (await autosave(site, page, { body: 'x', _typedAt: 9, ...fields })).status;
  const forged = page.field('_draft').replace(/^\d+/, mod.id);
  expect([
    await statusOf({ _draft: forged }),
    await statusOf({ body: 'x'.repeat(LIMITS.draftCharacters) }),
  ]).toEqual([410, 413]);
  travel((LIMITS.draftDays + 1) * DAY);
  expect(await statusOf()).toBe(410);
});

test('a member at the limit is told so, and loses no draft', async () => {
  const { ann, forum, thread, db } = await withThread();
  const row = {
    memberId: ann.id,
    path: '/threads/new',
    state: 'open',
    fields: '{"body":"x"}',
    typedAt: 0,
    savedAt: forum.now(),
  };
  const data = Array.from({ length: LIMITS.drafts }, (_, n) => ({ ...row, id: `d${n}` }));
  await forum.db.write((tx) => tx.draft.createMany({ data }));
  const page = await ann.submit(thread.path, 'Save draft', { body: 'One more' });
  expect([page.message, page.field('body')]).toEqual([
    expect.stringContaining('Discard some'),
    'One more',
  ]);
  expect([
    (await page.submit('Post reply')).posts.at(-1),
    await db.draft.count({ where: { state: 'open' } }),
  ]).toEqual(['One more', LIMITS.drafts]);
});

test('a draft keeps its files and its text when its thread is hidden, is in its member’s data, and goes with them', async () => {
  const { ann, mod, thread, forum, db, travel, guest } = await withThread();
  const before = (await guest.get(thread.path)).headers.get('ETag');
  const versions = await db.version.findMany();
  await ann.submit(thread.path, 'Save draft', { body: 'Kept', files: new File(['x'], 'a.txt') });
  expect([(await guest.get(thread.path)).headers.get('ETag'), await db.version.findMany()]).toEqual(
    [before, versions],
  );
  await (
    await mod.submit(thread.path, 'Preview', { files: new File(['x'], 'b.txt') })
  ).submit('Discard draft');
  await mod.submit('/threads/1/edit', 'Save', { title: 'Hidden now', categoryId: STAFF });

  travel(365 * DAY);
  await sweep(forum);
  await ann.logIn('ann');
  const list = await ann.get('/drafts');
  expect([list.texts('.draft h2'), list.texts('.typed')]).toEqual([['Reply'], ['Kept']]);
  expect((await db.attachment.findMany()).map(({ name }) => name)).toEqual(['a.txt']);
  expect(JSON.parse((await ann.get('/preferences/data.json')).html).drafts).toMatchObject([
    { fields: { body: 'Kept' } },
  ]);
  await ann.submit('/preferences/deletion', 'Delete my account');
  expect(await db.draft.count()).toBe(0);
});

test('a program reads, saves and discards the draft that stands in the reply form', async () => {
  const { ann, mod, script, inForm, thread } = await withThread();
  const [api, other] = [await script(ann), await script(mod)];
  expect((await api.get('/threads/1/draft')).status).toBe(404);
  await ann.submit(thread.path, 'Save draft', { body: 'Half', files: new File(['x'], 'a.txt') });
  expect((await api.get('/threads/1/draft')).json.body).toBe('Half');
  await api.send('PUT', '/threads/1/draft', { body: 'Half and half' });
  const { items } = (await api.get('/drafts')).json;
  expect([
    await inForm(),
    (await ann.get(thread.path)).texts('.attached label'),
    items,
  ]).toMatchObject([
    'Half and half',
    ['a.txt'],
    [{ kind: 'reply', threadId: 1, body: 'Half and half' }],
  ]);
  await other.send('DELETE', `/drafts/${items[0].id}`);
  expect([(await other.get('/drafts')).json.items, await inForm()]).toEqual([[], 'Half and half']);

  await api.post('/threads/1/posts', { body: 'Half and half' });
  expect(await inForm()).toBe('');
  await api.send('PUT', '/threads/1/draft', { body: 'More' });
  await api.send('DELETE', '/threads/1/draft');
  const hidden = await mod.startThread('Hidden', 'Text', STAFF);
  const refused = await api.send('PUT', `/threads/${hidden.id}/draft`, { body: 'x' });
  expect([await inForm(), refused.status]).toEqual(['', 404]);
});
