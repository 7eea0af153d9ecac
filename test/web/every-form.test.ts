import { expect, onTestFinished, test, vi } from 'vitest';
import { ROLE } from '../../src/access/permissions.js';
import { routes } from '../../src/routes/index.js';
import { softwarePasskey } from '../support/authenticators.js';
import { GENERAL, STAFF, startForum } from '../support/forum.js';
import { startReceiver } from '../support/receiver.js';
import { startSmtp } from '../support/smtp.js';
import { PASSWORD } from '../support/visitor.js';

/** These are refused here, for want of a provider, a code or the like. Both sends must still get the same. */
const REFUSED = `/admin/logins/groups, /admin/logins/groups/:id/deletion, /login/code/entry,
  /login/link, /login/link/account, /login/passkey, /login/second-factor, /login/sso,
  /preferences/directory, /preferences/passkeys, /preferences/phone, /preferences/phone/confirmation,
  /preferences/second-factor, /preferences/second-factor/codes, /preferences/sso, /setup`.split(
  /,\s*/,
);

/** Two that only a script asks for, and a download. */
const NOT_FORMS = ['/preview', '/attachments', '/admin/backup'];

const FIELDS = {
  body: 'Some words',
  reason: 'A reason',
  categoryId: GENERAL,
  watch: 'watching',
  username: 'root',
  password: PASSWORD,
  currentPassword: PASSWORD,
  minutes: 5,
  direction: 'up',
  posts: 'anonymise',
  access: 'read',
  events: 'post.created',
  text: 'Words',
};

/** What a route acts on, and the fields that it needs besides the usual ones. */
async function casesOn(site, root, receiver, smtp) {
  const { db, member } = site;
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  let count = 0;
  const someone = () => member(`Someone${++count}`);
  const last = async (model) => (await db[model].findFirst({ orderBy: { id: 'desc' } })).id;
  const thread = await ann.startThread();
  const { postId } = await bob.reply(thread, 'A reply');
  const fresh = async () => (await bob.reply(thread, `Reply ${++count}`)).postId;
  const hook = { url: receiver.url, format: 'json' };
  async function applicant() {
    const { id } = await someone();
    await site.forum.db.write((tx) => tx.member.update({ where: { id }, data: { pending: true } }));
    return { id };
  }
  async function removed() {
    const id = await fresh();
    await root.post(`/posts/${id}/deletion`);
    return id;
  }
  const [subject, forgetful] = [await someone(), await someone()];
  await root.submit('/messages/new', 'Send', { recipients: 'ann', title: 'Hi', body: 'Hello' });
  const conversation = await last('thread');
  const tokenIn = (link) => link.split('token=')[1];
  const byStart = {
    '/threads/:id/participants/:memberId': () => ({ id: conversation, memberId: bob.id }),
    '/threads/:id/participants': () => ({ id: conversation, recipients: 'bob' }),
    '/threads/:id/deletion': async () => ann.startThread(),
    '/threads/:id/split': async () => ({ id: thread.id, postIds: await fresh() }),
    '/threads/:id/merge': async () => ({ ...(await ann.startThread()), into: thread.id }),
    async '/threads/:id/vote'() {
      const poll = { pollQuestion: 'Ale?', pollOptions: 'Yes\nNo' };
      await ann.submit('/threads/new', 'Start thread', { title: 'Poll', body: 'Vote', ...poll });
      return { id: await last('thread'), optionIds: await last('pollOption') };
    },
    '/threads': () => ann.startThread(),
    '/posts/:id/deletion': async () => ({ id: await fresh() }),
    '/posts/:id/restoration': async () => ({ id: await removed() }),
    '/posts/:id/report': () => ({ id: postId, kind: 'spam' }),
    '/posts': () => ({ id: postId, title: [] }),
    async '/drafts/:draftId'() {
      await root.submit('/threads/new', 'Save draft', { body: 'Half' });
      return { draftId: (await db.draft.findFirst({ where: { state: 'open' } })).id };
    },
    '/categories': () => ({ id: GENERAL }),
    '/messages': () => ({ recipients: 'ann' }),
    '/invitations/': async () => ({ id: await last('invitation') }),
    '/moderation/decisions': async () => ({ decision: 'remove', posts: await fresh() }),
    '/moderation/removals': async () => (await removed(), { id: await last('removal') }),
    '/moderation/applicants': applicant,
    '/moderation/notes': async () => ({ id: await last('staffNote') }),
    '/users/:id/cleanup': someone,
    '/users': () => ({ id: subject.id }),
    '/login/code': () => ({ recipient: ann.email }),
    '/forgotten': () => ({ email: forgetful.email }),
    async '/confirm'() {
      await site.visitor().register('Confirming');
      const link = await smtp.linkTo('confirming@example.org');
      return { by: site.visitor(), token: tokenIn(link) };
    },
    async '/reset'() {
      const link = await smtp.linkTo(forgetful.email);
      return { by: site.visitor(), token: tokenIn(link) };
    },
    async '/register/'() {
      const by = site.visitor();
      await by.register('Waiting');
      return { by };
    },
    '/register': () => ({ by: site.visitor() }),
    '/logout': async () => ({ by: await someone() }),
    '/preferences/deletion': async () => ({ by: await someone() }),
    '/preferences/password': async () => ({ by: await someone(), password: `${PASSWORD} anew` }),
    async '/preferences/address'() {
      const by = await someone();
      await by.submit('/preferences/address', 'Change address', {
        email: `new${count}@example.org`,
      });
      return { by };
    },
    async '/preferences/passkeys/'() {
      await softwarePasskey(site.forum.config.origin).register(root);
      return { id: await last('passkey') };
    },
    async '/preferences/devices/:id'() {
      await site.visitor().logIn('root');
      return { id: await last('device') };
    },
    '/preferences/tokens/': async () => ({ id: await last('personalToken') }),
    async '/preferences/files'() {
      await root.submit(thread.path, 'Preview', { files: new File(['x'], 'a.txt') });
      return { ids: await last('attachment') };
    },
    '/admin/members/': async () => ({ id: (await someone()).id, roleIds: ROLE.USER }),
    '/admin/roles/': async () => ({ id: await last('role') }),
    '/admin/categories/': async () => ({ id: await last('category'), categoryId: STAFF }),
    '/admin/settings': () => ({
      accent: '#000000',
      language: 'en-GB',
      timeZone: 'UTC',
      registration: 'open',
      quotaMegabytes: 100,
      heldPosts: 0,
      fileTypes: 'txt',
    }),
    async '/admin/wording'() {
      const href = (await root.get('/admin/wording?q=Favicon'))
        .$('main .rows a, main td a')
        .attr('href');
      return { language: 'en', key: href.split('/').at(-1) };
    },
    '/admin/profile-fields/': async () => ({ id: await last('profileField'), kind: 'text' }),
    '/admin/profile-fields': () => ({ kind: 'text' }),
    '/admin/webhooks/:id/resend': async () => ({
      id: await last('webhook'),
      deliveryId: await last('webhookDelivery'),
    }),
    '/admin/webhooks/': async () => ({ id: await last('webhook'), ...hook }),
    '/admin/webhooks': () => hook,
    '/admin/mail/digest': () => ({ newMemberDigest: 'daily' }),
  };
  return async (path) => {
    const [, prepare] = Object.entries(byStart).find(([start]) => path.startsWith(start)) ?? [];
    const name = `Name${++count}`;
    const named = { name, title: name, displayName: name, email: `${name}@example.org` };
    const { by = root, ...own } = { ...(await prepare?.()) };
    return { by, fields: { ...FIELDS, ...named, ...own } };
  };
}

test('every form acts once and responds alike, when it is sent to two nodes at once and then again', async () => {
  for (const route of routes) vi.spyOn(route, 'controller');
  onTestFinished(() => vi.restoreAllMocks());
  const [smtp, receiver] = [await startSmtp(), await startReceiver()];
  const site = await startForum({
    ...smtp.env,
    BASE_URL: 'http://127.0.0.1:{port}',
    OUTBOUND_ALLOW: '127.0.0.1',
  });
  const other = await startForum(site.env);
  const root = await site.member('Root', 'ADMIN');
  const caseFor = await casesOn(site, root, receiver, smtp);

  const isLate = ({ path }) =>
    ['/deletion', '/participants/deletion', '/logout'].findLastIndex((end) => path.endsWith(end));
  const forms = routes
    .filter(({ method, path, signed }) => method === 'post' && !signed && !NOT_FORMS.includes(path))
    .toSorted((a, b) => isLate(a) - isLate(b));
  const refused = [];
  for (const route of forms) {
    const { by, fields } = await caseFor(route.path);
    const path = route.path.replace(/:(\w+)/g, (_, name) => fields[name] ?? 1);
    const body = new URLSearchParams({ _csrf: await by.token() });
    for (const [name, value] of Object.entries(fields))
      if (['string', 'number'].includes(typeof value)) body.append(name, value);
    const headers = { cookie: await by.jar.getCookieString(site.url) };
    async function sendTo({ url }) {
      const page = await by.request(url + path, { method: 'POST', body, headers, follow: false });
      return [page.status, page.headers.get('Location'), page.headers.getSetCookie(), page.message];
    }

    const controller = route.controller.mockClear();
    const [first, second] = await Promise.all([sendTo(site), sendTo(other)]);
    expect.soft([second, await sendTo(other)], route.path).toEqual([first, first]);
    if (first[0] >= 400) refused.push(route.path);
    else expect.soft(controller, route.path).toHaveBeenCalledOnce();
  }
  expect(refused.sort()).toEqual(REFUSED.sort());
});
