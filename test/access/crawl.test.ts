import { decodeHTMLAttribute } from 'entities';
import { expect, test } from 'vitest';
import { endpoints } from '../../src/routes/api.js';
import { routes } from '../../src/routes/index.js';
import { STAFF, startForum } from '../support/forum.js';

const MARK = /hush-\w+/gi;

/** Follows every link from every GET route, tried with every id, and returns the marks it met. */
async function crawlFrom(visitor, script) {
  const patterns = [
    ...routes,
    ...endpoints.map((each) => ({ ...each, path: `/api/v1${each.path}` })),
  ]
    .filter(({ method }) => method === 'get')
    .map(({ path }) => path.replace(/\{.*/, ''));
  const paths = new Set(
    patterns.flatMap((path) => Array.from({ length: 12 }, (_, id) => path.replace(/:\w+/, id + 1))),
  );
  for (const path of ['/search', '/api/v1/search'])
    paths.add(`${path}?q=hush`).add(`${path}?author=ann`);
  const [marks, given] = [new Set(), paths.size];
  for (const path of paths) {
    const page = await visitor.get(path, { follow: false, headers: script.headers });
    const location = page.headers.get('Location') ?? '';
    for (const [
      mark,
    ] of `${location} ${page.headers.get('Content-Disposition')} ${page.html.replace(/<\/?mark>/g, '')}`.matchAll(
      MARK,
    ))
      marks.add(mark.toLowerCase());
    // Parsing each page would take as long as serving it.
    const links = [...page.html.matchAll(/<a\s[^>]*?href="([^"]*)"/g)];
    for (const link of [location, ...links.map(([, href]) => decodeHTMLAttribute(href))]) {
      if (link.startsWith('/') && !link.includes('next=')) paths.add(link.replace(/#.*/, ''));
    }
  }
  if (visitor.id) expect(paths.size, 'links were followed').toBeGreaterThan(given);
  return [...marks].sort();
}

test('hidden text is met nowhere by a guest or another member, though a moderator meets it all', async () => {
  const { guest, member, script, announce } = await startForum();
  const crawl = async (visitor) => crawlFrom(visitor, await script(visitor.id && visitor));
  const [root, ann, bob] = [
    await member('Root', 'ADMIN'),
    await member('Ann'),
    await member('Bob'),
  ];
  const mod = await member('Mod', 'MODERATOR');

  const files = new File(['hush-staff'], 'hush-staff.txt');
  await mod.submit('/threads/new', 'Start thread', {
    title: 'hush-staff',
    body: 'hush-staff @bob',
    tags: 'hush-staff',
    categoryId: STAFF,
    files,
  });
  await ann.submit('/messages/new', 'Send', {
    recipients: 'root',
    title: 'hush-private',
    body: 'hush-private @bob @mod',
    files: new File(['hush-private'], 'hush-private.txt'),
  });
  const open = await ann.startThread('In the open', 'hush-edited');
  await ann.submit(`/posts/${open.postId}/edit`, 'Save', { body: 'Reworded' });
  await mod.deletePost((await ann.reply(open, 'hush-removed')).postId);
  await ann.deletePost((await ann.startThread('hush-deleted', 'hush-deleted')).postId);
  const moved = await ann.startThread('hush-moved', 'hush-moved @bob');
  await announce();
  const merged = await ann.startThread('hush-merged', 'hush-merged');
  await mod.post(`/threads/${merged.id}/merge`, { into: moved.id });
  await mod.submit(`/threads/${moved.id}/edit`, 'Save', { categoryId: STAFF });
  await mod.submit(`/posts/${open.postId}/report`, 'Send report', { reason: 'hush-reported' });
  await root.submit('/admin/settings', 'Save', { heldPosts: 1 });
  const newcomer = await member('New');
  await newcomer.reply(open, 'hush-held');
  await newcomer.startThread('hush-waiting', 'hush-waiting');

  expect((await guest.get('/')).texts('.thread-row')).toEqual([
    expect.stringMatching(/^In the open General 0 replies (now|\d.*) Ann$/),
  ]);
  expect(await crawl(guest)).toEqual([]);
  expect(await crawl(bob)).toEqual([]);
  expect(await crawl(ann)).toContain('hush-private');
  expect(await crawl(newcomer)).toEqual(['hush-held', 'hush-waiting']);
  expect(await crawl(mod)).toEqual(
    'deleted edited held merged moved removed reported staff waiting'
      .split(' ')
      .map((word) => `hush-${word}`),
  );

  await ann.reply(open, 'hush-members');
  await root.submit('/admin/settings', 'Save', { membersOnly: 'on' });
  expect(await crawl(guest)).toEqual([]);
  expect((await guest.get(open.path)).text).toContain('members only');
  expect((await bob.get(open.path)).posts).toContain('hush-members');
  expect((await bob.get('/users/1/icon')).headers.get('Cache-Control')).toContain('private');
});
