import { expect, test } from 'vitest';
import { ROLE } from '../../../src/access/permissions.js';
import { strategies } from '../../../src/auth/strategies.js';
import { MODELS } from '../../../src/db/generated/models.js';
import { findReplyTarget, replyAddressFor } from '../../../src/models/logins/reply-addresses.js';
import { endedBy } from '../../../src/models/logins/revocation.js';
import { WAYS_IN } from '../../../src/models/logins/ways-in.js';
import { TABLES } from '../../../src/models/tables/tables.js';
import { enrol, softwarePasskey } from '../../support/authenticators.js';
import { stoa } from '../../support/command.js';
import { STAFF, startForum } from '../../support/forum.js';
import { startProvider, viaProvider } from '../../support/provider.js';
import { REPLY_ADDRESS } from '../../support/replies.js';
import { startSmtp } from '../../support/smtp.js';
import { startTwilio } from '../../support/twilio.js';
import { PASSWORD } from '../../support/visitor.js';

const PHONE = '+447400123456';
const NEW_PASSWORD = 'another fine password';
const ALL = Object.keys(WAYS_IN);
const pathOf = (link) => link.replace(/^.*(?=\/reset)/, '');

// Written out, so that a new strategy, table or column fails until someone has said which way in it is.
const STRATEGIES = {
  password: 'password',
  basic: 'password',
  code: 'sentLink',
  passkey: 'passkey',
  sso: 'provider',
  ldap: 'provider',
  remembered: 'rememberedBrowser',
};
const STORED_IN = {
  password: 'Member.password Member.passwordExpired Member.rescuedUntil',
  session: 'Member.devices Device.sessions',
  rememberedBrowser: 'Device.rememberHash Device.rememberedUntil',
  phone: 'Member.phone',
  provider: 'Member.identities',
  passkey: 'Member.passkeys',
  authenticator: 'Member.secondFactor Member.recoveryCodes Member.hasSecondFactor',
  apiLogin: 'Device.apiLogin',
  personalToken: 'Member.personalTokens',
  feed: 'Member.feedToken',
  replyAddress: 'Member.replyKey',
  sentLink: 'Member.tokens Member.email Member.emailConfirmed Member.pendingEmail',
  staffLink: 'Member.tokens',
};
const OPENS_NOTHING = {
  Member: `id handle loginName displayName iconVersion nameKey nameWords createdAt language timeZone mailLevel
    loggedInAt bio website profileAudience theme notifyOfLikes notifyOfAnswers
    bouncedEmail digest digestDueAt digestedAt readAllAt leftDirectory pending disabled suspendedUntil suspensionReason expiresAt icon roles threads posts removals
    revisions reports receipts drafts readMarks notifications
    attachments blockedBy newcomerUntil silencedUntil silenceReason mailOfQueue queueMailedAt seenWelcome
    invitations profileValues notes writtenNotes`,
  Device: 'id memberId userAgent address createdAt usedAt member',
};

/** What a member is handed in their export holds no secret. */
function isExportedWhole(relation, { model, to }) {
  const exported = TABLES.find(({ name }) => name === model).export?.[relation] ?? [];
  const rest = Object.keys(MODELS[model].columns).filter((name) => !['id', ...to].includes(name));
  return exported.length > 0 && rest.every((name) => exported.includes(name));
}

test('every login strategy, and all that is stored about a member, is on the list of ways in or opens nothing', () => {
  expect(Object.keys(strategies({})).sort()).toEqual(Object.keys(STRATEGIES).sort());
  expect(ALL).toEqual(expect.arrayContaining(Object.values(STRATEGIES)));
  expect(Object.keys(STORED_IN)).toEqual(ALL);

  const listed = Object.values(STORED_IN).join(' ').split(' ');
  for (const [model, harmless] of Object.entries(OPENS_NOTHING)) {
    const { columns, relations } = MODELS[model];
    const fields = [
      ...Object.keys(columns),
      ...Object.keys(relations).filter((name) => !isExportedWhole(name, relations[name])),
    ];
    expect(fields.filter((field) => !listed.includes(`${model}.${field}`)).sort()).toEqual(
      harmless.split(/\s+/).sort(),
    );
  }
});

/** Ann's account with one of every way in. `working` tries each of them as its holder would. */
async function everyWayIn() {
  const [smtp, twilio, provider] = [await startSmtp(), await startTwilio(), await startProvider()];
  const site = await startForum({ ...smtp.env, ...twilio.env, ...provider.env, REPLY_ADDRESS });
  const { visitor, script } = site;
  const [ann, root] = [await site.member('Ann'), await site.member('Root', 'ADMIN')];
  const passkey = softwarePasskey(site.forum.config.origin);
  await twilio.addPhone(ann, PHONE);
  await passkey.register(ann);
  await viaProvider(ann, 'intruder', '/preferences/security', 'Link Town ID');
  const factor = await enrol(site, ann);
  const remembered = visitor();
  const halfway = await remembered.logIn('ann', PASSWORD, { rememberMe: 'on' });
  await halfway.submit('Log in', { code: factor.next() });
  await remembered.restart();
  const app = await (await script()).as('ann', { code: factor.next() });
  const personal = await script(ann);
  const feed = (await ann.submit('/preferences/feed', 'Make an address')).field('address');
  const replyAddress = await replyAddressFor(site.forum, ann.id, 1);
  await visitor().submit('/forgotten', 'Send a link', { email: ann.email });
  const sent = await smtp.linkTo(ann.email, 'Choose');
  const made = await root.submit(`/admin/members/${ann.id}`, 'Make a reset link');

  const getsIn = async (logIn) => {
    const someone = visitor();
    const page = await logIn(someone);
    return page.texts('h1')[0] === 'Enter your two-factor code' || (await someone.name()) === 'Ann';
  };
  const opens = async (path) => (await visitor().get(path)).status === 200;
  const tries = {
    password: () => getsIn((someone) => someone.logIn('ann')),
    session: async () => (await ann.name()) === 'Ann',
    rememberedBrowser: async () => (await remembered.name()) === 'Ann',
    async phone() {
      const form = await visitor().submit('/login/code', 'Send code', { recipient: PHONE });
      const isSent = await site.db.token.count({ where: { recipient: PHONE, memberId: ann.id } });
      return (
        isSent > 0 &&
        (await form.submit('Log in', { code: await twilio.codeFor(PHONE) })).status === 200
      );
    },
    provider: () => getsIn((someone) => viaProvider(someone, 'intruder')),
    passkey: () => getsIn((someone) => passkey.logIn(someone)),
    authenticator: async () => (await site.viewerOf(ann)).member.hasSecondFactor,
    apiLogin: async () => (await app.standing()) === 200,
    personalToken: async () => (await personal.standing()) === 200,
    feed: async () => (await visitor().request(feed)).status === 200,
    replyAddress: async () => (await findReplyTarget(site.forum, replyAddress)).isLive,
    sentLink: () => opens(sent),
    staffLink: () => opens(pathOf(made.field('resetLink'))),
  };
  async function ended() {
    const ways = [];
    for (const way of ALL) if (!(await tries[way]())) ways.push(way);
    return ways;
  }
  return { ...site, smtp, ann, root, ended };
}

/** As an account is that was made before the forum had mail. */
const unconfirm = ({ forum, ann }) =>
  forum.db.write((tx) =>
    tx.member.update({ where: { id: ann.id }, data: { emailConfirmed: false } }),
  );

async function logInByMail({ smtp }, visitor, recipient = 'ann@example.org') {
  const form = await visitor.submit('/login/code', 'Send code', { recipient });
  return form.submit('Log in', { code: await smtp.codeFor(recipient) });
}

const LOGINS = [
  'session',
  'rememberedBrowser',
  'apiLogin',
  'replyAddress',
  'sentLink',
  'staffLink',
];

test.each([
  [
    'the first proof of the address',
    'firstProof',
    ALL,
    async (site) => {
      await unconfirm(site);
      expect((await logInByMail(site, site.visitor())).message).toContain('no longer work');
    },
  ],
  [
    'a promotion',
    'moreRights',
    ['staffLink'],
    ({ root, ann }) =>
      root.submit(`/admin/members/${ann.id}`, 'Save', { roleIds: [ROLE.USER, ROLE.ADMIN] }),
  ],
  [
    '“Log everyone out”',
    'everyoneOut',
    LOGINS,
    ({ root }) => root.submit('/admin/logins', 'Log everyone out'),
  ],
  [
    '“Secure this account”',
    'recovery',
    ALL,
    async ({ root, ann }) => {
      const form = await (await root.get(`/admin/members/${ann.id}`)).follow('Secure this account');
      expect(form.text).not.toContain('no way in');
      expect(form.texts('.rows strong')).toEqual(Object.values(WAYS_IN).map(({ label }) => label));
      expect(form.text).toMatch(/\+447400123456.*127\.0\.0\.1.*Laptop/);
      await form.submit('Remove every way in');
    },
  ],
  [
    'stoa user revoke',
    'recovery',
    ALL,
    async ({ env }) => {
      const listed = await stoa(['user', 'revoke', 'ann', '--dry-run'], env);
      const { stdout } = await stoa(['user', 'revoke', 'ann'], env);
      for (const { label } of Object.values(WAYS_IN))
        for (const output of [listed.stdout, stdout]) expect(output).toContain(label);
    },
  ],
  [
    '“Log them out everywhere”',
    'newPassword',
    [...LOGINS, 'personalToken', 'feed'],
    ({ root, ann }) => root.submit(`/admin/members/${ann.id}`, 'Log them out everywhere'),
  ],
  [
    'a new address from staff',
    'otherChange',
    LOGINS,
    ({ root, ann }) =>
      root.submit(`/admin/members/${ann.id}`, 'Save', { email: 'new@example.org' }),
  ],
])('%s ends just the ways in that the table says', async (_name, occasion, expected, act) => {
  const site = await everyWayIn();
  await act(site);
  expect((await site.ended()).sort()).toEqual(expected.toSorted());
  expect(endedBy(occasion).sort()).toEqual(expected.toSorted());
  expect(await site.root.name()).toBe('Root');
});

test('“Log everyone out” also revokes personal tokens when asked to', async () => {
  const { member, script } = await startForum();
  const [root, token] = [await member('Root', 'ADMIN'), await script(await member('Ann'))];
  await root.submit('/admin/logins', 'Log everyone out', { personalTokens: 'on' });
  expect(await token.standing()).toBe('token_invalid');
});

test('securing an account puts its owner’s address back, and gives a link with which they get in', async () => {
  const smtp = await startSmtp();
  const { member, guest, env, db } = await startForum(smtp.env);
  const [intruder, root] = [await member('Ann'), await member('Root', 'ADMIN')];
  await intruder.submit('/preferences/address', 'Change address', { email: 'thief@example.org' });
  await intruder.submit(await smtp.linkTo('thief@example.org'), 'Confirm');

  const form = await root.get('/admin/members/1/recovery');
  expect([form.field('email'), form.text]).toEqual([
    'thief@example.org',
    expect.stringContaining('last changed'),
  ]);
  const secure = (email) => form.submit('Remove every way in', { email });
  expect((await secure(root.email)).error('email')).toContain('already has an account');
  expect(await intruder.name()).toBe('Ann');
  const link = (await secure('ann@example.org')).field('resetLink');
  await smtp.mailTo('ann@example.org', 'secured your account');
  await guest.submit(pathOf(link), 'Change password', { password: NEW_PASSWORD });
  expect((await guest.logIn('ann@example.org', NEW_PASSWORD)).landedAt).toBe('/');

  const { stdout } = await stoa(['user', 'revoke', 'ann', '--email', 'Home@example.org'], env);
  await guest.submit(pathOf(stdout.trim().split('\n').at(-1)), 'Change password', {
    password: PASSWORD,
  });
  expect((await guest.logIn('home@example.org')).landedAt).toBe('/');
  expect(await db.auditEntry.count({ where: { action: 'account.secured' } })).toBe(2);
});

test('securing a staff account ends the reset links that it made, and no others', async () => {
  const { member, guest } = await startForum();
  const [root, intruder] = [await member('Root', 'ADMIN'), await member('Kim', 'ADMIN')];
  const linkBy = async (maker, { id }) =>
    pathOf((await maker.submit(`/admin/members/${id}`, 'Make a reset link')).field('resetLink'));
  const links = [
    await linkBy(intruder, await member('Ann')),
    await linkBy(root, await member('Bob')),
  ];
  await root.submit(`/admin/members/${intruder.id}/recovery`, 'Remove every way in');
  expect([(await guest.get(links[0])).status, (await guest.get(links[1])).status]).toEqual([
    410, 200,
  ]);
});

test('while a password has expired, no other way in can be added or changed', async () => {
  const { member } = await startForum();
  const [ann, root] = [await member('Ann'), await member('Root', 'ADMIN')];
  await root.submit('/admin/members/1', 'Save', { passwordExpired: 'on' });
  for (const path of ['address', 'second-factor', 'passkeys', 'phone', 'sso', 'tokens']) {
    const page = await ann.post(`/preferences/${path}`, { email: 'thief@example.org' });
    expect([page.status, page.message], path).toEqual([
      403,
      expect.stringContaining('new password'),
    ]);
  }
});

test.each([
  [
    'a role’s new permission',
    (root) => root.submit('/admin/roles/4', 'Save', { permissions: 'audit.read' }),
  ],
  [
    'a role’s new parent',
    (root) => root.submit('/admin/roles/4', 'Save', { parentId: ROLE.MODERATOR }),
  ],
  [
    'access to a category',
    (root) => root.submit(`/admin/categories/${STAFF}`, 'Save', { read: [ROLE.MODERATOR, 4] }),
  ],
  ['the shell', (_root, env) => stoa(['user', 'grant', 'ann', 'MODERATOR'], env)],
])(
  'a staff link ends when its member gains rights by %s, but not at a change that gives none',
  async (_name, gain) => {
    const { member, guest, env } = await startForum();
    const root = await member('Root', 'ADMIN');
    await root.submit('/admin/roles/new', 'Save', { name: 'Regular' });
    const ann = await member('Ann', 4);
    const made = await root.submit(`/admin/members/${ann.id}`, 'Make a reset link');
    await root.submit('/admin/roles/4', 'Save', { name: 'Old hand' });
    const form = await guest.get(pathOf(made.field('resetLink')));
    await gain(root, env);
    // Losing the rights again does not bring it back.
    await root.submit(`/admin/members/${ann.id}`, 'Save', { roleIds: ROLE.USER });
    expect((await form.submit('Change password', { password: NEW_PASSWORD })).status).toBe(410);
    expect((await guest.logIn('ann')).landedAt).toBe('/');
  },
);
