import { expect, test } from 'vitest';
import { ROLE } from '../../src/access/permissions.js';
import { FURTHER_NOTICE } from '../../src/access/standing.js';
import { createCache } from '../../src/base/cache.js';
import { MINUTE } from '../../src/base/time.js';
import { updateRow } from '../../src/db/rows.js';
import { storeUpload } from '../../src/models/attachments/storing.js';
import { currentSite } from '../../src/models/site/site.js';
import { threadPath } from '../../src/web/paths.js';
import { GENERAL, NO_BACKGROUND, STAFF, startForum } from '../support/forum.js';
import { solid, upload } from '../support/images.js';
import { seeded } from '../support/random.js';

const noCache = () => ({ ...createCache(), set() {} });

const TITLES = ['Hops', 'Malt', 'Yeast', 'Water'];

/** What members and staff can do, by forms, to threads and posts picked at random. Many tries are refused. */
async function actionsFor({ db, forum, script, viewerOf }, { ann, bob, mod, root }, random) {
  const { pick } = random;
  const staff = await script(mod);
  const anyone = () => pick([ann, bob, mod]);
  const post = async (where = {}) =>
    pick(await db.post.findMany({ where, orderBy: { id: 'asc' } })) ?? { id: 1 };
  const thread = async () => `/threads/${(await post()).threadId}`;
  const words = () => `${pick(TITLES)} ${Math.floor(random() * 1000)}`;
  const category = () => pick([GENERAL, GENERAL, STAFF, 3]);
  const icon = upload(await solid('red').png().toBuffer());
  const reply = async () => anyone().post(`${await thread()}/posts`, { body: words() });
  return {
    reply,
    'reply again': reply,
    start: () =>
      anyone().post('/threads', {
        title: words(),
        body: words(),
        categoryId: category(),
        tags: pick(TITLES),
        pollQuestion: words(),
        pollOptions: TITLES.join('\n'),
      }),
    async vote() {
      const { id, postId } = pick(await db.pollOption.findMany({ orderBy: { id: 'asc' } })) ?? {};
      await anyone().post(`/threads/${(await post({ id: postId })).threadId}/vote`, {
        optionIds: id,
      });
    },
    async 'answer with a link'() {
      const { id, threadId } = await post();
      await mod.post(`/threads/${threadId}/posts`, {
        body: `http://forum.example.org${await thread()}`,
        replyToId: id,
      });
    },
    async attach() {
      const attachmentIds = await storeUpload(
        forum,
        await viewerOf(ann),
        'a.txt',
        Buffer.from('x'),
      );
      await ann.post(`${await thread()}/posts`, { body: words(), attachmentIds });
    },
    detach: async () =>
      ann.post('/preferences/files', { ids: (await db.attachment.findFirst())?.id }),
    edit: async () => mod.post(`/posts/${(await post()).id}`, { body: words() }),
    like: async () =>
      anyone().post(`/posts/${(await post()).id}/like${pick(['', '', '/deletion'])}`),
    answer: async () => mod.post(`/posts/${(await post()).id}/answer`),
    remove: async () => mod.post(`/posts/${(await post()).id}/deletion`),
    restore: async () =>
      mod.post(`/posts/${(await post({ removalId: { not: null } })).id}/restoration`),
    approve: async () => mod.post(`/posts/${(await post({ held: true })).id}/approval`),
    flag: async () =>
      mod.post(`${await thread()}/${pick(['pin', 'lock', 'pin/deletion', 'lock/deletion'])}`),
    move: async () =>
      mod.post(await thread(), { title: words(), categoryId: category(), tags: pick(TITLES) }),
    async split() {
      const { id, threadId } = await post();
      await mod.post(`/threads/${threadId}/split`, {
        title: words(),
        categoryId: category(),
        postIds: id,
      });
    },
    merge: async () => staff.post(`${await thread()}/merge`, { into: (await post()).threadId }),
    rename: () => anyone().submit('/preferences', 'Save', { displayName: words() }),
    icon: () =>
      anyone().submit(
        '/preferences',
        'Save',
        pick([{ icon }, { timeZone: pick(['Asia/Tokyo', 'UTC']) }]),
      ),
    slow: async () => mod.post(`${await thread()}/slow-mode`, { minutes: pick([0, 5]) }),
    watch: async () =>
      anyone().post(`${await thread()}/watch`, { watch: pick(['muted', 'watching']) }),
    settings: () =>
      root.submit('/admin/settings', 'Save', { name: words(), heldPosts: pick([0, 100]) }),
    category: () =>
      root.submit('/admin/categories/3', 'Save', {
        name: words(),
        isPublic: pick(['on', []]),
        parentId: pick(['', GENERAL, STAFF]),
        colour: pick(['', 'pink']),
        moderators: pick(['', 'ann']),
        read: [ROLE.USER],
      }),
    role: () =>
      root.submit(`/admin/members/${bob.id}`, 'Save', {
        roleIds: pick([[ROLE.USER], [ROLE.USER, ROLE.MODERATOR]]),
      }),
    // A write that knows nothing of caches.
    sql: async () => {
      const { id } = await post();
      await forum.db.write(
        (tx) => tx.$executeRaw`UPDATE "Post" SET "html" = ${words()} WHERE "id" = ${id}`,
      );
    },
  };
}

test('after each random action on either of two nodes, every page equals its uncached self', async () => {
  const random = seeded(Number(process.env.SEED ?? 2));
  let time = Date.now();
  const settings = { ...NO_BACKGROUND, now: () => new Date(time) };
  const one = await startForum({ BASE_URL: 'http://forum.example.org' }, settings);
  const two = await startForum(one.env, settings);
  const uncached = await startForum(one.env, { ...settings, cache: noCache() });
  const cast = {
    ann: await one.member('Ann'),
    bob: await two.member('Bob'),
    mod: await two.member('Mod', 'MODERATOR'),
    root: await one.member('Root', 'ADMIN'),
  };
  await cast.root.submit('/admin/categories/new', 'Save', { name: 'Third' });
  for (const title of TITLES)
    await one.fill(await cast.ann.startThread(title), cast.bob, title === 'Hops' ? 20 : 2);
  const actions = Object.entries(await actionsFor(one, cast, random));

  async function pageAt({ url }, reader, path) {
    const Cookie = (await reader?.jar.getCookieString(url)) ?? '';
    // Only what is kept has a compressed form that could be stale.
    const isKept = !reader && url !== uncached.url;
    const headers = { Cookie, 'Accept-Encoding': isKept ? 'gzip' : 'identity' };
    const answer = await fetch(url + path, { redirect: 'manual', headers });
    const html = (await answer.text())
      .replace(/name="_(csrf|draft)" value="[^"]*"/g, '')
      .replace(/[\da-f-]{36}/g, '')
      // The first of the two visits reads the posts.
      .replace(/<p class="unread-line".*?<\/p>/, '');
    return `${answer.status} ${answer.headers.get('Location')} ${html}`;
  }

  const seen = new Set();
  const script = [...actions, ...actions]
    .map((action) => [random(), action])
    .sort(([a], [b]) => a - b);
  for (const [, [name, act]] of script) {
    time += random.pick([0, 0, 0, MINUTE]);
    await act();
    await one.announce();
    if (random() < 0.4) await one.index();
    const threads = await one.db.thread.findMany({ orderBy: { id: 'asc' } });
    const paths = [
      '/',
      '/?list=top',
      '/categories',
      '/categories/1-general',
      '/tags',
      '/tags/hops',
      '/feed.xml',
      '/sitemap.xml',
      '/search?q=hops&sort=newest',
      '/threads/2/feed.xml',
      threadPath(threads[0], 2),
      ...threads.map((thread) => threadPath(thread)),
    ];
    for (const [who, reader, ...nodes] of [
      ['a guest', undefined, one, two],
      ['Ann', cast.ann, two],
      ['Bob', cast.bob, one],
      ['Mod', cast.mod, one],
    ]) {
      // Takes any notice that the action left.
      await pageAt(uncached, reader, '/search');
      for (const path of paths.filter((path) => !reader || !path.endsWith('.xml'))) {
        const pages = [];
        for (const node of [...nodes, uncached]) pages.push(await pageAt(node, reader, path));
        const fresh = pages.pop();
        for (const page of pages) expect(page, `${path} for ${who} after ${name}`).toBe(fresh);
        seen.add(`${who} ${fresh}`);
      }
    }
  }
  // The actions did change pages, and the nodes did keep some.
  expect(seen.size).toBeGreaterThan(500);
  expect([...two.forum.cache.keys()].map((key) => key.split(' ')[0])).toEqual(
    expect.arrayContaining(['response', 'posts', 'rows', 'partial', 'related']),
  );
}, 420_000);

test('a reply leaves other threads, and the lists of other categories, in the cache', async () => {
  const { member, guest, logs } = await startForum(
    { LOG_LEVEL: 'trace' },
    { ...NO_BACKGROUND, now: () => new Date(2e12) },
  );
  const [ann, mod] = [await member('Ann'), await member('Mod', 'MODERATOR')];
  const [quiet, busy] = [
    await ann.startThread('Quiet'),
    await mod.startThread('Busy', 'Text', STAFF),
  ];
  async function readsPostsOrLists() {
    logs.length = 0;
    for (const reader of [guest, ann]) for (const path of [quiet.path, '/']) await reader.get(path);
    return logs.some(({ query }) => /SELECT p\.\*|OFFSET/.test(query));
  }
  expect(await readsPostsOrLists()).toBe(true);
  await mod.reply(busy, 'More');
  expect(await readsPostsOrLists()).toBe(false);
});

test('a change to a member expires the pages that show them, on any node, and no others', async () => {
  const settings = { ...NO_BACKGROUND, now: () => new Date(2e12) };
  const { member, forum, env } = await startForum(
    { LOG_LEVEL: 'trace', BASE_URL: 'http://forum.example.org' },
    settings,
  );
  const { guest, logs } = await startForum(env, settings);
  const uncached = await startForum(env, { ...settings, cache: noCache() });
  const [ann, bob, root] = [
    await member('Ann'),
    await member('Bob'),
    await member('Root', 'ADMIN'),
  ];
  await root.submit('/admin/categories/new', 'Save', { name: 'Third' });
  const [own, liked, other] = [
    await ann.startThread('Own'),
    await bob.startThread('Liked', 'Text', 3),
    await bob.startThread('Other', 'Text', 3),
  ];
  await ann.post(`/posts/${liked.postId}/like`);
  const [general, third] = ['/categories/1-general', '/categories/3-third'];
  const paths = [own.path, liked.path, other.path, general, third, '/feed.xml'];
  async function expired() {
    const made = [];
    for (const path of paths) {
      logs.length = 0;
      const { text } = await guest.get(path);
      if (logs.some(({ query }) => /["`]Thread["`]/.test(query))) made.push(path);
      expect(text, path).toBe((await uncached.guest.get(path)).text);
    }
    return made;
  }
  async function expiredBy(changes) {
    await forum.db.write((tx) => updateRow(tx, 'Member', ann.id, changes));
    return expired();
  }
  await expired();
  expect(await expiredBy({ bio: 'Brewer', loggedInAt: new Date() })).toEqual([]);
  expect(await expiredBy({ displayName: 'New' })).toEqual([
    own.path,
    liked.path,
    general,
    '/feed.xml',
  ]);
  for (const changes of [{ handle: 'fresh' }, { iconVersion: '1' }])
    expect(await expiredBy(changes)).toEqual([own.path, general, '/feed.xml']);
  for (const suspendedUntil of [FURTHER_NOTICE, null])
    expect(await expiredBy({ suspendedUntil })).toEqual([liked.path]);
  await root.post(`/admin/members/${ann.id}/deletion`, { posts: 'anonymise' });
  expect(await expired()).toEqual([own.path, liked.path, general, third, '/feed.xml']);
});

test.each([
  ['Site', { settings: '{"name":"New"}' }, { rendering: '1', indexing: '1', stemming: 'de' }],
  ['Category', { name: 'New', isPublic: false, parentId: 2, template: 'Hm' }, { postCount: 9 }],
  ['Member', {}, { displayName: 'New', iconVersion: '1', suspendedUntil: new Date() }],
])(
  'a column of %s changes the site’s version only if pages show it',
  async (table, shown, rest) => {
    const { forum, member } = await startForum({}, NO_BACKGROUND);
    await member('Ann');
    async function isChangedBy(changes) {
      const before = (await currentSite(forum)).version;
      await forum.db.write((tx) => updateRow(tx, table, 1, changes));
      return (await currentSite(forum)).version !== before;
    }
    for (const [column, value] of Object.entries(shown))
      expect(await isChangedBy({ [column]: value }), column).toBe(true);
    expect(await isChangedBy(rest)).toBe(false);
  },
);
