import { expect, test } from 'vitest';
import { storeSettings } from '../../../src/models/site/site.js';
import { GENERAL, NO_BACKGROUND, STAFF, startForum } from '../../support/forum.js';
import { seeded } from '../../support/random.js';

const WORDS = ['hops', 'malt', 'yeast', 'water'];

/** A clock that moves a millisecond at each look, so that pages say the same of times throughout. */
function slowClock() {
  let time = Date.UTC(2031, 4, 4, 12);
  return () => new Date((time += 1));
}

/** What a community does, to posts picked at random. Some tries are refused. */
function doings({ db, forum }, { people, apps }, { pick }) {
  const anyone = () => pick([apps.ann, apps.bob, apps.cat, apps.neo]);
  const post = async (where = { held: false, removalId: null }) =>
    pick(await db.post.findMany({ where, orderBy: { id: 'asc' } })) ?? { id: 1, threadId: 1 };
  const words = () => `${pick(WORDS)} ${pick(WORDS)}${pick(['', '', ' @ann', ' @bob'])}`;
  async function reply() {
    const { id, threadId } = await post();
    await anyone().post(`/threads/${threadId}/posts`, {
      body: words(),
      replyToId: pick([id, undefined]),
    });
  }
  async function answer() {
    const { id } = await post({ position: { gt: 1 } });
    await apps.mod.send('PUT', `/posts/${id}/answer`);
  }
  const start = (app = anyone(), categoryId = GENERAL) =>
    app.post('/threads', {
      title: `On ${pick(WORDS)}`,
      body: words(),
      categoryId,
      tags: [pick(WORDS)],
      poll: pick([undefined, { question: 'Which?', options: WORDS }]),
    });
  return {
    start,
    reply,
    answer,
    others: [
      reply,
      reply,
      reply,
      answer,
      async () => anyone().send('PUT', `/posts/${(await post()).id}/like`),
      async () => apps.ann.send('PUT', `/posts/${(await post()).id}/bookmark`),
      async () => pick([apps.ann, apps.bob]).send('PUT', `/posts/${(await post()).id}/read`),
      async () => anyone().post(`/posts/${(await post()).id}/reports`, { kind: 'abuse' }),
      async () => apps.mod.send('DELETE', `/posts/${(await post()).id}`),
      async () => apps.cat.send('DELETE', `/posts/${(await post({ authorId: people.cat.id })).id}`),
      async () =>
        apps.mod.send('PUT', `/threads/${(await post()).threadId}/pin`, {
          everywhere: pick([true, false]),
        }),
      async () =>
        apps.mod.post(`/threads/${(await post()).threadId}/merge`, {
          into: (await post()).threadId,
        }),
      async () => {
        const { id, threadId } = await post();
        await apps.mod.post(`/threads/${threadId}/split`, {
          title: 'Aside',
          categoryId: GENERAL,
          postIds: [id],
        });
      },
      async () => {
        const { id = 1, postId = 1 } =
          pick(await db.pollOption.findMany({ orderBy: { id: 'asc' } })) ?? {};
        const { threadId } = await post({ id: postId });
        await anyone().send('PUT', `/threads/${threadId}/vote`, { optionIds: [id] });
      },
      // Old posts that come into sight after everything was marked as read.
      async () => {
        await forum.db.write((tx) => storeSettings(tx, { heldPosts: 100 }));
        await reply();
        await forum.db.write((tx) => storeSettings(tx, { heldPosts: 0 }));
        const { json } = await start(apps.mod, STAFF);
        await apps.ann.send('DELETE', '/unread');
        await apps.mod.post(
          `/posts/${(await post({ held: true, removalId: null })).id}/approval`,
          {},
        );
        await apps.mod.send('PATCH', `/threads/${json.id}`, { categoryId: GENERAL });
      },
    ],
  };
}

/** Each hides something, and gives the way back. */
function hidings({ db }, { people, apps }, { pick }) {
  const { mod } = apps;
  const PUBLIC = { held: false, removalId: null, thread: { categoryId: GENERAL } };
  const post = async (where) =>
    pick(await db.post.findMany({ where: { ...PUBLIC, ...where }, orderBy: { id: 'asc' } }));
  const solved = async () =>
    pick(await db.thread.findMany({ where: { answerId: { not: null } }, orderBy: { id: 'asc' } }));
  async function done(request) {
    const { status, json } = await request;
    expect(status, json?.detail).toBeLessThan(400);
  }
  async function undo() {
    const { id } = await db.removal.findFirst({ orderBy: { id: 'desc' } });
    await done(people.mod.post(`/moderation/removals/${id}/deletion`));
  }
  const removing = (path) => async () => {
    await done(mod.send('DELETE', await path()));
    return undo;
  };
  const someone = () => pick([people.cat, people.neo]).id;
  return {
    'an answer': removing(async () => `/posts/${(await solved()).answerId}`),
    'a question': removing(
      async () => `/posts/${(await solved()).firstPostId}?isSpam=${pick([true, false])}`,
    ),
    'a solved thread': removing(async () => `/threads/${(await solved()).id}`),
    'any thread': removing(async () => `/threads/${(await post()).threadId}`),
    'an old post that came late': removing(
      async () => `/posts/${((await post({ revealedAt: { not: null } })) ?? (await post())).id}`,
    ),
    async 'a post that someone was told of'() {
      const { postId: id } = await db.notification.findFirst({
        where: { isRead: false, memberId: people.bob.id, post: PUBLIC },
        orderBy: { id: 'desc' },
      });
      await done(mod.send('DELETE', `/posts/${id}`));
      return () => done(mod.post(`/posts/${id}/restoration`));
    },
    async 'a post that three report'() {
      const { id } = await post({ authorId: people.neo.id, reports: { none: {} } });
      for (const app of [apps.ann, apps.bob, apps.cat])
        await done(app.post(`/posts/${id}/reports`, { kind: 'spam' }));
      return () => done(mod.post(`/posts/${id}/approval`, {}));
    },
    async 'a spammer'() {
      await done(mod.post(`/members/${someone()}/cleanup`));
      return undo;
    },
    async 'a member, by suspension'() {
      const id = someone();
      await done(mod.send('PUT', `/members/${id}/suspension`, { reason: 'Rude' }));
      return () => done(mod.send('DELETE', `/members/${id}/suspension`));
    },
  };
}

/** Every page, feed and API answer that could differ, by reader and address. Opening a thread as a member would mark it read. */
async function allThatIsSeen(site, { people, apps }) {
  await site.announce();
  await site.index();
  const threadIds = (await site.db.thread.findMany({ orderBy: { id: 'asc' } })).map(({ id }) => id);
  const each = (ids, ...paths) => ids.flatMap((id) => paths.map((path) => path.replace('#', id)));
  const memberIds = Object.values(people).map(({ id }) => id);
  const lists = [
    '/',
    '/?list=top',
    '/?list=unanswered',
    '/categories',
    '/categories/1',
    '/tags',
    '/search?q=hops',
    '/search?status=solved',
  ];
  const profiles = each(memberIds, '/users/#');
  const own = ['/unread', '/notifications', '/bookmarks'];
  const api = [
    '/threads',
    '/categories',
    '/tags',
    '/search?q=malt',
    ...each(threadIds, '/threads/#', '/threads/#/posts'),
  ];
  const pages = [
    [
      'a guest',
      site.guest,
      [...lists, ...profiles, '/feed.xml', '/sitemap.xml', ...each(threadIds, '/threads/#')],
    ],
    ['Ann', people.ann, ['/', ...own]],
    ['Bob', people.bob, ['/', '/members', ...own]],
    ['Dan', people.dan, each(threadIds, '/threads/#')],
  ];
  const answers = [
    ['Ann', apps.ann, [...api, ...own, '/members']],
    ['Bob', apps.bob, own],
    ['Cat', apps.cat, ['/me', '/me/removed-posts', '/conversations', ...own]],
    ['Neo', apps.neo, ['/me', '/me/removed-posts', '/unread']],
    ['Mod', apps.mod, ['/queue', '/threads', '/unread']],
  ];
  const seen = {};
  for (const [who, visitor, paths] of pages)
    for (const path of paths) {
      const { status, html } = await visitor.get(path);
      // Tokens and keys are made anew for each page.
      seen[`${path} for ${who}`] =
        `${status} ${html.replace(/(<(?:input type="hidden"|button)[^>]* value=")[^"]{20,}/g, '$1')}`;
    }
  for (const [who, app, paths] of answers)
    for (const path of paths) {
      const { json } = await app.get(`${path}${path.includes('?') ? '&' : '?'}limit=100`);
      seen[`${path} for ${who}’s script`] = { ...json, requestId: undefined };
    }
  return seen;
}

test('whatever is removed, held, cleaned up or suspended, undoing it leaves all as it was', async () => {
  const random = seeded(Number(process.env.SEED ?? 1));
  // All but the smallest actions go in steps, and every request waits for them.
  const inSteps = { stepSize: 12, timeoutMs: 100_000 };
  const site = await startForum({}, { ...NO_BACKGROUND, ...inSteps, now: slowClock() });
  const people = {
    mod: await site.member('Mod', 'MODERATOR'),
    ann: await site.member('Ann'),
    bob: await site.member('Bob'),
    cat: await site.member('Cat'),
    neo: await site.newcomer('Neo'),
  };
  const apps = {};
  for (const [name, person] of Object.entries(people)) apps[name] = await site.script(person);
  const cast = { people, apps };
  await apps.bob.send('PUT', `/categories/${GENERAL}/watch`, { watch: 'watching' });
  await apps.cat.post('/conversations', { recipients: ['ann'], title: 'Psst', body: 'Hello' });

  const { start, reply, answer, others } = doings(site, cast, random);
  const shuffled = (items) =>
    items
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  for (const app of Object.values(apps)) await start(app);
  for (const act of [reply, reply, ...shuffled([...others, ...others]), reply, reply, answer]) {
    await act();
    await site.announce();
  }
  const { id } = (await start(apps.neo)).json;
  await apps.cat.post(`/threads/${id}/posts`, { body: 'Last word' });
  // To someone who joins now, nothing is unread.
  people.dan = await site.member('Dan');

  const before = await allThatIsSeen(site, cast);
  for (const [what, hide] of shuffled(Object.entries(hidings(site, cast, random)))) {
    const undo = await hide();
    await site.announce();
    await site.index();
    await undo();
    const after = await allThatIsSeen(site, cast);
    for (const [where, seen] of Object.entries(before))
      expect.soft(after[where], `${where}, after ${what}`).toEqual(seen);
  }
});
