import { expect, test } from 'vitest';
import { ROLE } from '../../../src/access/permissions.js';
import { STAFF, startForum } from '../../support/forum.js';

async function withFeed(variables) {
  const site = await startForum(variables);
  const [mod, root] = [await site.member('Mod', 'MODERATOR'), await site.member('Root', 'ADMIN')];
  const thread = await root.startThread('Backstage', 'For the staff', STAFF);
  await root.post('/messages', { recipients: 'mod', title: 'Psst', body: 'Between us' });
  const made = await mod.submit('/preferences/feed', 'Make an address');
  const token = new URL(made.field('address')).searchParams.get('token');
  const read = (path = '') => site.visitor().get(`/private${path}/feed.xml?token=${token}`);
  return { ...site, mod, root, thread, made, token, read };
}

test('a private feed has what its member reads, but no messages, also in a members-only forum under a sub-path', async () => {
  const { root, read, made, thread, mod } = await withFeed({ BASE_URL: 'http://localhost/forum' });
  await root.submit('/admin/settings', 'Save', { membersOnly: 'on' });
  expect(made.field('category2')).toContain(
    `http://localhost/forum/private/categories/${STAFF}/feed.xml?token=`,
  );
  for (const path of ['', `/categories/${STAFF}`, `/threads/${thread.id}`]) {
    const feed = await read(path);
    expect([feed.html.includes('For the staff'), feed.html.includes('Between us')]).toEqual([
      true,
      false,
    ]);
    expect([feed.headers.get('Cache-Control'), feed.headers.get('Set-Cookie')]).toEqual([
      'private, no-cache',
      null,
    ]);
  }
  expect((await read('/threads/2')).status).toBe(404);
  expect((await mod.get('/preferences/feed')).field('address')).toBeUndefined();
});

test('its token opens nothing else, and is in no log', async () => {
  const { guest, script, token, thread, read, logs } = await withFeed();
  await read();
  expect((await guest.get(`${thread.path}?token=${token}`)).status).toBe(404);
  expect((await guest.get(`/feed.xml?token=${token}`)).html).not.toContain('Backstage');
  expect(await (await script()).bearing(token).standing()).toBe('token_invalid');
  expect((await guest.get('/private/feed.xml?token=wrong')).status).toBe(404);
  expect(JSON.stringify(logs)).not.toContain(token);
});

test('it follows its member’s rights and standing at once, and ends when it is replaced', async () => {
  const { root, mod, read } = await withFeed();
  const edit = (fields) => root.submit(`/admin/members/${mod.id}`, 'Save', fields);
  await edit({ roleIds: ROLE.USER });
  expect((await read()).html).not.toContain('Backstage');
  await edit({ disabled: 'on' });
  expect((await read()).status).toBe(404);
  await edit({ disabled: [] });
  expect((await read()).status).toBe(200);
  await mod.logIn('mod');
  await mod.submit('/preferences/feed', 'Replace the address');
  expect((await read()).status).toBe(404);
  expect((await mod.submit('/preferences/feed', 'Turn it off')).offers('Make an address')).toBe(
    true,
  );
});
