import { expect, test } from 'vitest';
import { ALL_PERMISSIONS, ROLE } from '../../src/access/permissions.js';
import { endpoints } from '../../src/routes/api.js';
import { moderationRoutes } from '../../src/routes/moderation.js';
import { GENERAL, startForum } from '../support/forum.js';
import { LOWEST_API_RANK } from './expectations.js';

const BOARD = 3;
const DEPUTY = 4;
const IDS = Array.from({ length: 14 }, (_, at) => at + 1);
const STAFF_PAGES = [
  '/moderation',
  '/moderation/removals',
  '/admin',
  '/admin/audit?actor=ann',
  '/admin/audit?action=post.removed',
  '/admin/audit?action=category.edited',
  '/admin/roles',
  `/admin/roles/${DEPUTY}`,
];

/** The deputy holds every permission that does not itself open all categories, and cannot read Board. */
async function withDeputy(
  permissions = ALL_PERMISSIONS.filter((name) => !/^(categories|backups)/.test(name)),
) {
  const site = await startForum();
  const [root, ann, bob] = [
    await site.member('Root', 'ADMIN'),
    await site.member('Ann'),
    await site.member('Bob'),
  ];
  await root.submit('/admin/roles/new', 'Save', { name: 'Deputy', permissions });
  await root.submit('/admin/roles/new', 'Save', { name: 'Director' });
  await root.post('/admin/categories', { name: 'hush-board', read: 5, reply: 5, start: 5 });
  for (const { id } of [ann, bob])
    await root.submit(`/admin/members/${id}`, 'Save', { roleIds: [ROLE.USER, 5] });
  const open = await ann.startThread('In the open', 'Plain');
  await bob.reply(open, 'Plain too');
  return { ...site, root, ann, bob, open, deputy: await site.member('Deputy', DEPUTY) };
}

const report = (who, postId, reason = 'Spam') =>
  who.submit(`/posts/${postId}/report`, 'Send report', { reason });

async function converse(from, to, body) {
  const page = await from.submit('/messages/new', 'Send', { recipients: to, title: body, body });
  return { path: page.landedAt.split('#')[0], postId: Number(page.landedAt.split('#post-')[1]) };
}

/** Threads, reports, a removal and audit entries in Board, and a conversation. */
async function hide({ root, ann, bob }) {
  const thread = await ann.startThread('hush-title', 'hush-post', BOARD);
  await report(ann, (await bob.reply(thread, 'hush-reported')).postId, 'hush-reason');
  await root.deletePost((await ann.reply(thread, 'hush-removed')).postId);
  await ann.submit(`/posts/${thread.postId}/edit`, 'Save', { title: 'hush-renamed' });
  await root.submit(`/admin/categories/${BOARD}`, 'Save', { description: 'hush-about' });
  await bob.reply(await converse(ann, 'bob', 'hush-message'), 'hush-answer');
}

const hiddenRows = async (db) => [
  await db.category.findUnique({ where: { id: BOARD } }),
  await db.thread.findMany({
    where: { title: { startsWith: 'hush' } },
    include: { tagged: true, posts: { include: { reports: true, revisions: true } } },
    orderBy: { id: 'asc' },
  }),
];

test('no staff page shows or counts what its viewer cannot see', async () => {
  const site = await withDeputy();
  const read = async (who) => {
    const texts = [];
    for (const path of STAFF_PAGES) texts.push((await who.get(path)).text);
    return texts;
  };
  const before = [await read(site.deputy), await read(site.root)];
  await hide(site);
  expect(await read(site.deputy)).toEqual(before[0]);
  expect(await read(site.root)).not.toEqual(before[1]);

  const moved = await site.ann.startThread('Decided', 'Minutes', BOARD);
  const merged = await site.ann.startThread('hush-merged', 'More minutes', BOARD);
  await site.root.post(`/threads/${moved.id}`, { title: 'Decided', categoryId: GENERAL });
  await site.root.post(`/threads/${merged.id}/merge`, { into: moved.id });
  const log = await site.deputy.get('/admin/audit');
  expect(log.text).toMatch(/Thread merged in Decided.*Thread moved in Decided/);
  expect(log.html).not.toContain('hush');
});

test('no moderation route or endpoint, tried with every id, shows or changes what its actor cannot see', async () => {
  const site = await withDeputy();
  const { deputy, db, root, bob } = site;
  await hide(site);
  await root.post(`/users/${bob.id}/cleanup`);
  const before = await hiddenRows(db);

  const script = await site.script(deputy);
  const _csrf = await deputy.token();
  const ofModerators = LOWEST_API_RANK.moderator.split(',').map((name) => name.trim());
  const actions = [
    ...moderationRoutes.map(({ method, path }) => async (id, fields) => {
      const body = method === 'post' ? new URLSearchParams({ _csrf, ...fields }) : undefined;
      return (await deputy.get(path.replace(':id', id), { method, body })).html;
    }),
    ...endpoints
      .filter(
        ({ method, path }) =>
          ofModerators.includes(`${method.toUpperCase()} ${path}`) ||
          /^\/(threads|posts)\/:id$/.test(path),
      )
      .map(
        ({ method, path }) =>
          async (id, fields) =>
            JSON.stringify(
              (
                await script.send(
                  method.toUpperCase(),
                  path.replace(':id', id),
                  method === 'get' ? undefined : fields,
                )
              ).json,
            ),
      ),
  ];
  for (const act of actions) {
    for (const id of IDS.slice(0, 9)) {
      // Aimed into Board, and out of it.
      for (const [categoryId, into] of [
        [BOARD, 2],
        [GENERAL, 1],
      ]) {
        const fields = {
          title: 'Taken',
          body: 'Taken',
          reason: 'Why',
          postIds: id,
          categoryId,
          into,
        };
        expect(await act(id, fields)).not.toContain('hush');
      }
    }
    expect(await hiddenRows(db)).toEqual(before);
  }
  expect(
    await db.auditEntry.count({ where: { actorHandle: 'deputy', action: 'member.cleaned-up' } }),
  ).toBeGreaterThan(0);
});

test('a clean-up spares other people’s messages, and undoing it opens the reports again', async () => {
  const { deputy, ann, bob, open, db } = await withDeputy();
  const conversation = await converse(ann, 'bob', 'Buy this');
  await bob.reply(conversation, 'Go away');
  await report(bob, conversation.postId);
  await report(bob, open.postId);
  await deputy.post(`/posts/${open.postId}/dismissal`);
  await report(bob, open.postId, 'Again');
  const state = () =>
    db.post.findMany({
      include: { reports: true },
      omit: { batch: true, hiddenAt: true, revealedAt: true },
      orderBy: { id: 'asc' },
    });
  const before = await state();

  const removals = await deputy.submit(
    `/users/${ann.id}/suspension`,
    'Suspend and remove everything',
  );
  expect((await bob.get(conversation.path)).posts).toEqual(['Go away']);
  expect((await deputy.get('/moderation')).text).toContain('Nothing is reported');
  await removals.submit('Undo');
  expect(await state()).toEqual(before);
});

test('a clean-up is undone as far as each undoer can see, and the rest waits for someone who can', async () => {
  const { deputy, root, ann, bob, open } = await withDeputy();
  const hidden = await ann.startThread('hush-title', 'hush-post', BOARD);
  await root.post(`/users/${ann.id}/cleanup`);
  const after = await deputy.submit('/moderation/removals', 'Undo');
  expect([
    after.offers('Undo'),
    (await bob.get(open.path)).status,
    (await bob.get(hidden.path)).status,
  ]).toEqual([false, 200, 404]);
  await root.submit('/moderation/removals', 'Undo');
  expect((await bob.get(hidden.path)).posts).toEqual(['hush-post']);
});

test('a split leaves behind the later posts that its actor cannot see', async () => {
  const { deputy, root, ann, bob, open, db } = await withDeputy(['threads.moderate']);
  const [second, removed] = [
    await bob.reply(open, 'Elsewhere'),
    await ann.reply(open, 'hush-removed'),
  ];
  await root.deletePost(removed.postId);
  await deputy.post(`/threads/${open.id}/split`, {
    title: 'New',
    categoryId: GENERAL,
    postIds: second.postId,
    andLater: 'on',
  });
  const threadOf = async ({ postId }) =>
    (await db.post.findUnique({ where: { id: postId } })).threadId;
  expect([await threadOf(second), await threadOf(removed)]).toEqual([open.id + 1, open.id]);
});
