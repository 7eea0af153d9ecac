import { expect, test } from 'vitest';
import { CATALOGUE_NAMES } from '../../../src/i18n/locales.js';
import { deleteMember } from '../../../src/models/accounts/deletion.js';
import { startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';

async function withOwner(variables) {
  const site = await startForum(variables);
  const root = await site.member('Root', 'ADMIN');
  /** The form of the text that a search finds first. */
  async function formOf(q, language = 'en') {
    const list = await root.get(`/admin/wording?${new URLSearchParams({ q, language })}`);
    return root.get(list.$('.rows a').attr('href').replace(site.forum.config.mount, ''));
  }
  const reword = async (q, text, language) => (await formOf(q, language)).submit('Save', { text });
  return { ...site, root, formOf, reword };
}

test('an owner rewords a text in one language, cached pages follow, and it can be undone', async () => {
  const { guest, visitor, root, reword, formOf } = await withOwner();
  const german = visitor({ 'Accept-Language': 'de' });
  const headings = async () => [
    ...(await guest.get('/')).texts('h1'),
    ...(await german.get('/')).texts('h1'),
  ];
  const before = await headings();
  expect((await reword('latest threads', '<b>News</b> & it’s "ours"')).message).toBe(
    'The text has been saved.',
  );
  expect(await headings()).toEqual(['<b>News</b> & it’s "ours"', before[1]]);
  await reword(before[1], 'Neues', 'de');
  expect((await headings())[1]).toBe('Neues');
  expect((await root.get('/admin/wording?reworded=on&language=de')).texts('.rows a')).toEqual([
    'Neues',
  ]);
  expect((await root.get('/admin/audit')).text).toContain(`${before[1]} → Neues`);

  await (await formOf('Neues', 'de')).submit('Use the standard text');
  await reword('<b>News', '');
  expect(await headings()).toEqual(before);
});

test('a wording that would lose a value is refused, and given back', async () => {
  const { reword, root, db } = await withOwner();
  for (const [text, fault] of [
    ['Your code for {forum}', 'Keep {code} in the text.'],
    ['{code} for {forum} and {me}', 'This text has no {me}.'],
    ['{code} for {forum', 'The curly brackets are not right. Copy them from the original text.'],
    [`{code} {forum}${'!'.repeat(2000)}`, 'Use at most 2,000 characters; this has 2,014.'],
  ]) {
    const page = await reword('is your code for', text);
    expect([page.status, page.error('text'), page.field('text')]).toEqual([422, fault, text]);
  }
  expect(await db.rewording.count()).toBe(0);
  for (const path of ['/admin/wording/en/nothing', '/admin/wording/..%2F..%2Fpackage/x'])
    expect((await root.get(path)).status).toBe(404);
});

test('mail, plurals and the API’s refusals are in the owner’s words', async () => {
  const smtp = await startSmtp();
  const { reword, root, guest, script } = await withOwner(smtp.env);
  await reword('Choose a new password', 'A fresh start');
  await reword('12 posts plural', '{count, plural, one {a lone note} other {# notes}}');
  await guest.post('/forgotten', { email: root.email });
  expect((await smtp.mailTo(root.email)).subject).toBe('[Stoa] A fresh start');
  expect((await guest.get((await root.startThread()).path)).text).toContain('a lone note');

  const api = await script(root);
  const { items } = (await api.get('/wording/en')).json;
  const { key } = items.find(({ english }) => english.startsWith('This page does not exist'));
  expect((await api.send('PUT', `/wording/en/${key}`, { text: 'Gone fishing.' })).json.text).toBe(
    'Gone fishing.',
  );
  expect((await api.get('/threads/99')).json.detail).toBe('Gone fishing.');
  expect((await api.get('/wording/xx')).status).toBe(404);
});

test('a quotation in any language, or in words that the owner has dropped since, loses a deleted member’s name', async () => {
  const { reword, root, member, guest, forum, viewerOf } = await withOwner();
  const [zelda, bob] = [await member('Zelda'), await member('Bob')];
  const thread = await zelda.startThread('Hops', 'Bitter');
  const quote = async (headers) =>
    (await bob.get(`/threads/${thread.id}/posts?quote=1`, { headers })).field('body');
  const quotations = [];
  for (const language of CATALOGUE_NAMES)
    quotations.push(await quote({ 'Accept-Language': language }));
  await reword('{name} wrote:', 'Thus [spake] {name}');
  quotations.push(await quote());
  await reword('{name} wrote:', 'From {name}');
  await bob.reply(thread, `${quotations.join('')}Agreed`);
  expect((await guest.get(thread.path)).posts[1].match(/Zelda/g)).toHaveLength(quotations.length);

  await deleteMember(forum, await viewerOf(root), zelda.id, { posts: 'anonymise' });
  const text = (await guest.get(thread.path)).posts[1];
  expect(text).not.toContain('Zelda');
  expect(text).toMatch(/^Former member wrote: Bitter .*From Former member Bitter Agreed$/);
});

test('a wording whose text an upgrade changed is shown to the owner until they have dealt with it', async () => {
  const { forum, root, guest } = await withOwner();
  const data = { language: 'en', english: 'Latest threads here', text: 'Around the plots' };
  await forum.db.write((tx) => tx.rewording.create({ data }));
  const form = await (await root.get('/admin/wording')).follow('Reword the closest text');
  expect(form.text).toContain('your wording “Around the plots” is not in use');
  expect((await form.submit('Save', { text: data.text })).text).not.toContain('not in use');
  expect((await guest.get('/')).texts('h1')).toEqual([data.text]);
});
