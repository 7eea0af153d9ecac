import { ROLE } from '../../src/access/permissions.js';
import { GENERAL, STAFF } from '../support/forum.js';
import { PASSWORD } from '../support/visitor.js';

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

/** Gives a function that finds who sends a route's form, its record's ids, and fields that it accepts. `root` is an administrator. */
export async function formFiller(site, root, { recordFor, someone, last }, { receiver, smtp }) {
  const [ann, bob] = [await site.member('Ann'), await site.member('Bob')];
  let count = 0;
  const thread = await ann.startThread();
  const fresh = async () => (await bob.reply(thread, `Reply ${++count}`)).postId;
  const forgetful = await someone();
  const tokenIn = (link) => link.split('token=')[1];
  const byStart = {
    '/threads/:id/participants': () => ({ recipients: 'bob' }),
    '/threads/:id/split': async () => ({ id: thread.id, postIds: await fresh() }),
    '/threads/:id/merge': () => ({ into: thread.id }),
    async '/threads/:id/vote'() {
      const poll = { pollQuestion: 'Ale?', pollOptions: 'Yes\nNo' };
      await ann.submit('/threads/new', 'Start thread', { title: 'Poll', body: 'Vote', ...poll });
      return { id: await last('thread'), optionIds: await last('pollOption') };
    },
    '/posts/:id/report': () => ({ kind: 'spam' }),
    '/posts': () => ({ title: [] }),
    '/messages': () => ({ recipients: 'ann' }),
    '/moderation/decisions': async () => ({ decision: 'remove', posts: await fresh() }),
    '/login/code': () => ({ recipient: ann.email }),
    '/forgotten': () => ({ email: forgetful.email }),
    async '/confirm'() {
      await site.visitor().register('Confirming');
      const link = await smtp.linkTo('confirming@example.org');
      return { by: site.visitor(), token: tokenIn(link) };
    },
    async '/reset'() {
      const { email } = await someone();
      await site.visitor().post('/forgotten', { email });
      const link = await smtp.linkTo(email);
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
    async '/preferences/files'() {
      await root.submit(thread.path, 'Preview', { files: new File(['x'], 'a.txt') });
      return { ids: await last('attachment') };
    },
    '/admin/members/': () => ({ roleIds: ROLE.USER }),
    '/admin/categories/': () => ({ categoryId: STAFF }),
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
    '/admin/profile-fields': () => ({ kind: 'text' }),
    '/admin/webhooks': () => ({ url: receiver.url, format: 'json' }),
    '/admin/mail/digest': () => ({ newMemberDigest: 'daily' }),
  };
  return async (path) => {
    const [, prepare] = Object.entries(byStart).find(([start]) => path.startsWith(start)) ?? [];
    const name = `Name${++count}`;
    const named = { name, title: name, displayName: name, email: `${name}@example.org` };
    const { by = root, ...own } = { ...(await recordFor(`POST ${path}`)), ...(await prepare?.()) };
    return { by, fields: { ...FIELDS, ...named, ...own } };
  };
}
