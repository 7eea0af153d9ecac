import { unsubscribeUrl } from '../../src/mail/outbox/subscriptions.js';
import { storeUpload } from '../../src/models/attachments/storing.js';
import { newCaptcha } from '../../src/models/logins/captcha.js';
import { findAccount } from '../../src/models/members/lookup.js';
import { reply, startThread } from '../../src/models/posts/posting.js';
import { softwarePasskey } from '../support/authenticators.js';
import { GENERAL, startForum } from '../support/forum.js';
import { solid } from '../support/images.js';
import { startProvider } from '../support/provider.js';
import { startReceiver } from '../support/receiver.js';
import { startSmtp } from '../support/smtp.js';
import { startTwilio } from '../support/twilio.js';

const ROLES = { member: [], moderator: ['MODERATOR'], administrator: ['ADMIN'] };

/** Mail, text messages, two login providers and a receiver of webhooks, with the variables that name them. */
export async function startServices() {
  const [smtp, receiver] = [await startSmtp(), await startReceiver()];
  const env = {
    ...smtp.env,
    ...(await startTwilio()).env,
    ...(await startProvider({ word: 'TOWN', beside: await startProvider() })).env,
    OUTBOUND_ALLOW: '127.0.0.1',
  };
  return { smtp, receiver, env };
}

/** A forum with every service, and a visitor of this rank. */
export async function withRecords(rank) {
  const { receiver, env } = await startServices();
  const site = await startForum(env);
  const self = await site.member('Walker', ...(ROLES[rank] ?? []));
  const visitor = rank === 'guest' ? site.guest : self;
  return { visitor, script: site.script, ...(await recordsOn(site, receiver, self, visitor)) };
}

/** The path of a route or an endpoint, with these ids and this `query` filled in. */
export function pathOf(name, { query, ...fields }) {
  const path = name.split(' ')[1].replace(/:(\w+)/g, (_, parameter) => {
    if (!fields[parameter]) throw new Error(`No record for ${name}`);
    return fields[parameter];
  });
  return query ? `${path}?${query}` : path;
}

/**
 * `recordFor` makes what a route or an endpoint acts on, as the member's own where it must be, and gives
 * its ids. `requestFor` gives the path too.
 */
export async function recordsOn(site, receiver, self, visitor = self) {
  const { forum, db, member } = site;
  const [other, owner] = [await member('Other'), await member('Owner', 'ADMIN')];
  const subject = await member('Subject');
  const [api, asSelf, asOther] = [
    await site.script(owner),
    await site.viewerOf(self),
    await site.viewerOf(other),
  ];
  const picture = await solid('red', 8).png().toBuffer();

  let count = 0;
  const someone = () => member(`Someone${++count}`);
  const last = async (model) => (await db[model].findFirst({ orderBy: { id: 'desc' } })).id;
  const created = async (path, fields) => ({ id: (await api.post(path, fields)).json.id });
  const named = (path, fields) => () => created(path, { name: `Spare ${++count}`, ...fields });
  const hook = () => created('/webhooks', { url: receiver.url, events: ['thread.created'] });
  const file = () => storeUpload(forum, asSelf, 'a.png', picture);
  async function post(fields) {
    const usual = { title: 'A', body: `B${++count}`, categoryId: GENERAL, tags: ['hops'] };
    return { id: await startThread(forum, asSelf, { ...usual, ...fields }) };
  }
  const thread = async () => (await post(), { id: await last('thread') });
  const othersReply = async () => ({
    id: await reply(forum, asOther, (await thread()).id, { body: 'So' }, `${count}`),
  });
  async function delivery() {
    const { id } = await hook();
    await api.post(`/webhooks/${id}/test`);
    return { id, deliveryId: await last('webhookDelivery') };
  }
  async function draft() {
    const { id } = await thread();
    await self.submit(`/threads/${id}/posts`, 'Save draft', { body: 'Half' });
    const where = { path: `/threads/${id}/posts` };
    return { id, draftId: (await db.draft.findFirst({ where })).id };
  }

  // The first that matches counts.
  const makers = Object.entries({
    '/participants': async () => {
      await self.post('/messages', { recipients: 'other', title: 'A', body: `B${++count}` });
      return { id: await last('thread'), memberId: other.id };
    },
    '/drafts/:|/draft$': draft,
    '/private/': async (name) => {
      const address = (await self.post('/preferences/feed')).field('address');
      return {
        id: name.includes('threads') ? (await thread()).id : GENERAL,
        query: address.split('?')[1],
      };
    },
    '/threads/:id': thread,
    '/posts/:id/(report|like|answer|dismissal)': othersReply,
    '/reactions/': async () => ({ ...(await othersReply()), emoji: '🎉' }),
    '/removal$|/removals/|/posts/:id/restoration': async (name) => {
      const { id } = await post();
      await api.send('DELETE', `/posts/${id}`);
      return { id: name.includes('removals') ? await last('removal') : id };
    },
    '/posts/:id': () => post(),
    '/tags?/:': async () => (await post(), { name: 'hops' }),
    'DELETE /attachments/': async () => ({ id: await file() }),
    '/attachments/:': async () => {
      const id = await file();
      await post({ attachmentIds: [id] });
      return { id };
    },
    '/notes/:': async () => {
      await self.post(`/users/${other.id}/notes`, { body: 'Fine' });
      return { id: await last('staffNote') };
    },
    '/applicants/:': async () => {
      const { id } = await someone();
      await forum.db.write((tx) => tx.member.update({ where: { id }, data: { pending: true } }));
      return { id };
    },
    '/invitations/:': async () => {
      await self.post('/invitations');
      return { id: await last('invitation') };
    },
    '/(users|members)/:id/(deletion|cleanup)': async () => ({ id: (await someone()).id }),
    '/(users|members)/:': () => ({ id: subject.id }),
    '/categories/:id/(watch|feed)|GET /categories/:': () => ({ id: GENERAL }),
    '/roles/:': named('/roles'),
    '/categories/:': named('/categories'),
    '/profile-fields/:': named('/profile-fields', { kind: 'text' }),
    '/webhook-deliveries/:': async () => ({ id: (await delivery()).deliveryId }),
    '/webhooks/:id/resend': delivery,
    '/webhooks/:': hook,
    '/(groups|group-roles)/:': () =>
      created('/group-roles', { provider: 'sso', group: `G${++count}`, roleId: 2 }),
    '/wording/:': async () => ({
      language: 'en',
      key: (await api.get('/wording/en')).json.items[0].key,
    }),
    '/passkeys/:': async () => {
      await softwarePasskey(forum.config.origin).register(self);
      return { id: await last('passkey') };
    },
    '/devices/:': async () => {
      await site.visitor().logIn(self.email);
      return { id: await last('device') };
    },
    '/tokens/:': async () => (await site.script(self), { id: await last('personalToken') }),
    '/unsubscribe': async () => ({
      query: unsubscribeUrl(forum, await findAccount(db, { id: other.id })).split('?')[1],
    }),
    '/captcha': async () => {
      await visitor.token();
      const [, sessionId] = /session=s%3A([^.]+)/.exec(await visitor.jar.getCookieString(site.url));
      return { query: `challenge=${newCaptcha(forum, { sessionId })}` };
    },
    '/sso/:provider': () => ({ provider: 'town' }),
    '/notifications/:': async () => {
      await othersReply();
      await site.announce();
      return { id: await last('notification') };
    },
    'POST /logout': async () => ({
      refreshToken: (await (await site.script()).logIn('other')).json.refreshToken,
    }),
    '/assets/': () => ({ name: 'stoa.css' }),
    '/app-icons/': () => ({ id: 192 }),
    'GET /(logo|dark-logo|favicon)': async (name) =>
      void (await api.send('PUT', `/settings${name.slice(4)}`, picture)),
    '/custom.css': async () => void (await owner.post('/admin/stylesheet', { stylesheet: 'a {}' })),
  });

  async function recordFor(name) {
    const [, make] = makers.find(([pattern]) => new RegExp(pattern).test(name)) ?? [];
    return { ...(await make?.(name)) };
  }
  async function requestFor(name) {
    const { query, ...fields } = await recordFor(name);
    return { path: pathOf(name, { query, ...fields }), fields };
  }
  return { recordFor, requestFor, someone, last, picture };
}
