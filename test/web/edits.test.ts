import { expect, test } from 'vitest';
import { routes } from '../../src/routes/index.js';
import { softwarePasskey } from '../support/authenticators.js';
import { startForum } from '../support/forum.js';
import { colourAt, solid, upload } from '../support/images.js';
import { startSmtp } from '../support/smtp.js';

const typed = (name) => [name, 'One', 'Two'];

/** For each edit form: its page, a field with two new values, and a change to another field if it has one. */
const EDITS = {
  '/posts/:id': ['/posts/1/edit?draft=new', typed('body'), { tags: 'ale' }],
  '/threads/:id': ['/threads/1/edit', typed('title'), { categoryId: '2' }],
  '/threads/:id/slow-mode': ['/threads/1/slow-mode', ['minutes', '5', '15']],
  '/preferences': ['/preferences', typed('bio'), { theme: 'dark' }],
  '/preferences/notifications': [
    '/preferences/notifications',
    ['mailLevel', 'none', 'direct'],
    { digest: 'daily' },
  ],
  '/preferences/passkeys/:id': ['/preferences/passkeys/1', typed('name')],
  '/admin/members/:id': ['/admin/members/2', typed('displayName'), { roleIds: ['1', '2'] }],
  '/admin/roles/:id': ['/admin/roles/4', typed('name'), { permissions: 'audit.read' }],
  '/admin/categories/:id': ['/admin/categories/1', typed('description'), { colour: 'red' }],
  '/admin/settings': ['/admin/settings', typed('name'), { membersOnly: 'on' }],
  '/admin/appearance': ['/admin/appearance', ['logoOnly', 'on']],
  '/admin/stylesheet': ['/admin/stylesheet', typed('stylesheet'), { useStylesheet: 'off' }],
  '/admin/pages': ['/admin/pages', typed('rules'), { privacy: 'We keep\r\nlittle' }],
  '/admin/wording/:language/:key': ['wording', typed('text')],
  '/admin/profile-fields/:id': ['/admin/profile-fields/1', typed('name'), { isPublic: 'on' }],
  '/admin/spam': ['/admin/spam', typed('heldWords'), { spamFilter: 'off' }],
  '/admin/logins': ['/admin/logins', ['registrationCaptcha', 'on'], { secondFactorRoleIds: '4' }],
  '/admin/webhooks/:id': [
    '/admin/webhooks/1/edit',
    ['format', 'slack', 'discord'],
    { isActive: 'off' },
  ],
  '/admin/mail/digest': ['/admin/mail/digest', ['newMemberDigest', 'daily', 'weekly']],
};

/** These start with something filled in, and make a new thing or choose what to do. */
const NOT_EDITS = [
  '/admin/categories',
  '/admin/mail/test',
  '/admin/members',
  '/admin/members/:id/deletion',
  '/admin/members/:id/password',
  '/admin/members/:id/recovery',
  '/admin/webhooks',
  '/invitations',
  '/preferences/deletion',
  '/threads',
];

const save = (page, fields) => page.submit(page.offers('Save') ? 'Save' : 'Rename', fields, 'main');

function valuesOn(page, names) {
  const all = page.$('main form [name]').serializeArray();
  return names.flatMap((name) =>
    all.filter((field) => field.name === name).map(({ value }) => value),
  );
}

async function furnished() {
  const site = await startForum({ ...(await startSmtp()).env, OUTBOUND_ALLOW: '127.0.0.1' });
  const [root, ann] = [await site.member('Root', 'ADMIN'), await site.member('Ann')];
  await ann.startThread();
  await root.submit('/admin/roles/new', 'Save', { name: 'Brewers' });
  await root.submit('/admin/profile-fields/new', 'Save', { name: 'Town' });
  await root.submit('/admin/webhooks/new', 'Save', {
    url: `${site.url}/hook`,
    events: 'report.created',
  });
  await softwarePasskey(site.forum.config.origin).register(root);
  return { ...site, root, ann };
}

test('in every edit form, an older tab undoes nothing, and a true conflict shows both values', async () => {
  const { root } = await furnished();
  expect(Object.keys(EDITS).sort()).toEqual(
    routes.flatMap(({ edits, path }) => (edits ? path : [])).sort(),
  );
  const wording = (await root.get('/admin/wording?q=Favicon')).$('a[href*="wording/en/"]');

  for (const [given, [name, newer, rival], other = {}] of Object.values(EDITS)) {
    const path = given === 'wording' ? wording.attr('href') : given;
    const [first, older, oldest] = [
      await root.get(path),
      await root.get(path),
      await root.get(path),
    ];
    const stored = async () => valuesOn(await root.get(path), [name, ...Object.keys(other)]);
    const others = Object.values(other).flat();

    await save(first, { [name]: newer });
    expect.soft((await save(older, other)).redirectStatus, path).toBe(303);
    expect.soft(await stored(), path).toEqual([newer, ...others]);
    if (!rival) continue;

    const conflict = await save(oldest, { [name]: rival });
    const theirs = conflict.$(`[name=${name}] [value="${newer}"], label:has([value="${newer}"])`);
    expect
      .soft([conflict.status, valuesOn(conflict, [name]), conflict.texts('.conflict')], path)
      .toEqual([409, [rival], [theirs.text().trim() || newer]]);
    expect.soft(await stored(), path).toEqual([newer, ...others]);
    await save(conflict);
    expect.soft(await stored(), path).toEqual([rival, ...others]);
  }
});

test('every form that comes filled in is an edit form, or is known to make something new', async () => {
  const { root } = await furnished();
  const filled = [];
  for (const { method, path, edits, form = path } of routes) {
    if (
      method !== 'post' ||
      edits ||
      !routes.some((page) => page.method === 'get' && page.path === form)
    )
      continue;
    const id = path.startsWith('/admin/members') || path.startsWith('/users') ? 2 : 1;
    const page = await root.get(form.replace(':id', id));
    const fields = page
      .$(`main form[action="${path.replace(':id', id)}"]`)
      .find('input:not([type=hidden]), textarea');
    if (fields.serializeArray().some(({ value }) => value)) filled.push(path);
  }
  expect(filled.sort()).toEqual(NOT_EDITS);
});

test('two tabs that are saved at the same moment both count, also while an image is converted', async () => {
  const { root, guest } = await furnished();
  const tabs = [await root.get('/admin/settings'), await root.get('/admin/settings')];
  const logo = upload(await solid('red', 2000, 2000).png().toBuffer());
  await Promise.all([save(tabs[0], { name: 'Ale', logo }), save(tabs[1], { description: 'Malt' })]);
  expect(valuesOn(await root.get('/admin/settings'), ['name', 'description'])).toEqual([
    'Ale',
    'Malt',
  ]);
  expect(await colourAt((await guest.get('/logo')).bytes)).toBe('red');
});

test('an author’s edit keeps a tag that was added meanwhile, and the instant at which its poll closes', async () => {
  const { root, ann, script } = await furnished();
  const api = await script(ann);
  await ann.submit('/preferences', 'Save', { timeZone: 'America/New_York' });
  // The clocks go back then, so 01:30 comes twice.
  const poll = { question: 'Ale?', options: ['Yes', 'No'], closesAt: '2031-11-02T06:30:15.000Z' };
  await api.send('PATCH', '/posts/1', { poll });
  const form = await ann.get('/posts/1/edit');
  await root.submit('/threads/1/edit', 'Save', { tags: 'ale' });

  await (await form.submit('Preview', { body: 'Better' })).submit('Save');
  await ann.submit('/posts/1/edit', 'Save', { pollQuestion: 'Stout?' });
  expect([(await api.get('/threads/1')).json.tags, (await api.get('/posts/1')).json]).toMatchObject(
    [['ale'], { body: 'Better', poll: { question: 'Stout?', closesAt: poll.closesAt } }],
  );
});

test('a field that was left alone is not held to today’s limits', async () => {
  const { root, forum, db } = await furnished();
  const tags = 'a b c d e f';
  await forum.db.write((tx) => tx.thread.update({ where: { id: 1 }, data: { tags } }));
  await root.submit('/threads/1/edit', 'Save', { title: 'Renamed' });
  const page = await root.submit('/posts/1/edit', 'Save', { body: 'Edited' });
  expect([page.posts, await db.thread.findFirst()]).toMatchObject([
    ['Edited'],
    { title: 'Renamed', tags },
  ]);
});

test('what was filled in is stored or refused by name, and never dropped', async () => {
  const { root, ann, guest } = await furnished();
  const picture = async (colour) => upload(await solid(colour).png().toBuffer());
  await ann.submit('/preferences', 'Save', { icon: await picture('red') });
  const preview = await ann.submit('/preferences', 'Preview', { icon: await picture('blue') });
  await ann.post('/preferences', {
    displayName: 'Ann',
    removeIcon: 'on',
    previewedIcon: preview.field('previewedIcon'),
  });
  expect(await colourAt((await guest.get(`/users/${ann.id}/icon`)).bytes)).toBe('blue');

  const field = await root.submit('/admin/profile-fields/new', 'Save', {
    name: 'Ale',
    choices: 'Pale',
  });
  expect([field.error('choices'), field.field('choices')]).toEqual([
    expect.stringContaining('Only a choice'),
    'Pale',
  ]);

  const thread = { title: 'Ale', body: 'When?', pollClosesAt: '2040-01-01T00:00' };
  expect(
    (await ann.submit('/threads/new', 'Start thread', thread)).error('pollQuestion'),
  ).toContain('empty');

  const profile = await ann.get('/preferences');
  await root.post('/admin/profile-fields/1/deletion');
  const refused = await profile.submit('Save', { field1: 'Leeds', bio: 'Brewer' });
  expect([refused.status, refused.message, refused.field('bio')]).toEqual([
    409,
    expect.stringContaining('Leeds'),
    'Brewer',
  ]);
  expect((await refused.submit('Save')).field('bio')).toBe('Brewer');
});
