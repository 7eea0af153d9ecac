import { expect, test } from 'vitest';
import { entriesIn } from '../../../src/content/watched-words.js';
import { solutionOf } from '../../../src/models/logins/captcha.js';
import { startForum } from '../../support/forum.js';
import { PASSWORD } from '../../support/visitor.js';

async function withSettings(settings, variables) {
  const site = await startForum(variables);
  const [root, ann] = [await site.member('Root', 'ADMIN'), await site.member('Ann')];
  expect((await root.submit('/admin/spam', 'Save', settings)).message).toContain('saved');
  return { ...site, root, ann, app: await site.script(ann), thread: await root.startThread() };
}

test('listed words and domains hold or refuse a post, however they are written', async () => {
  const { app, root, thread } = await withSettings({
    heldWords: 'casino*\r\nfree money\r\n赌场',
    refusedWords: 'https://Bad.example/\nass',
  });
  const outcomeOf = async (body) => {
    const { status, json } = await app.post(`/threads/${thread.id}/posts`, { body });
    return json.state ?? status;
  };
  for (const text of [
    'CASÍNOS',
    'ca**si**no',
    'ca\u200Bsino',
    'Free, money!',
    '去赌场吧',
    'ｃａｓｉｎｏ',
  ])
    expect(await outcomeOf(text), text).toBe('held');
  for (const text of ['[here](https://www.bad.example/a)', 'bad.example', 'An ASS.'])
    expect(await outcomeOf(text), text).toBe(422);
  for (const text of [
    'A classic',
    'https://notbad.example',
    'It was bad. Example follows',
    'Money is not free',
  ])
    expect(await outcomeOf(text), text).toBe('visible');

  expect((await root.get('/moderation')).text).toContain('held words: \u2068casino*');
  expect((await root.reply(thread, 'bad.example casino')).redirectStatus).toBe(303);
});

test('the lists cover titles, tags, polls, edits and messages, and a refusal gives the text back', async () => {
  const { app, ann, thread } = await withSettings({ heldWords: 'casino', refusedWords: 'slur' });
  const start = (more) =>
    app.post('/threads', { title: 'Fine', body: 'Fine', categoryId: 1, ...more });
  for (const more of [
    { title: 'Casino' },
    { tags: ['casino'] },
    { poll: { question: 'Where?', options: ['Home', 'Casino'] } },
  ])
    expect((await start(more)).json.state).toBe('held');

  const own = (await start()).json;
  expect((await app.send('PATCH', `/threads/${own.id}`, { title: 'A slur' })).status).toBe(422);
  expect(
    (await app.send('PATCH', `/posts/${own.firstPostId}`, { body: 'Casino' })).json.state,
  ).toBe('held');
  expect(
    (await app.post('/conversations', { recipients: ['root'], title: 'Hi', body: 'slur' })).status,
  ).toBe(422);
  const page = await ann.reply(thread, 'A slur, and more');
  expect([page.message, page.field('body')]).toEqual([
    expect.stringContaining('“slur”'),
    'A slur, and more',
  ]);
});

test('a blocked mail domain can neither register nor be changed to', async () => {
  const { visitor, ann } = await withSettings({
    blockedMailDomains: '@throwaway.example\nbücher.example',
  });
  for (const email of ['a@Throwaway.example', 'a@mx.throwaway.example', 'a@xn--bcher-kva.example'])
    expect((await visitor().register('Neo', { email })).error('email')).toContain('does not take');
  expect((await ann.post('/preferences/address', { email: 'ann@throwaway.example' })).status).toBe(
    422,
  );
  expect((await visitor().register('Neo', { email: 'a@notthrowaway.example' })).message).toContain(
    'Welcome',
  );
});

test('from a blocked range nobody registers, posts or reports, but all can read and staff can write', async () => {
  const { visitor, thread } = await withSettings(
    { blockedAddresses: '203.0.113.0/24\n2001:db8::/32' },
    { TRUST_PROXY: 'loopback' },
  );
  const from = (address) => visitor({ 'X-Forwarded-For': address });
  for (const address of ['203.0.113.9', '::ffff:203.0.113.9', '2001:db8::1'])
    expect((await from(address).register('Neo')).status).toBe(403);
  expect((await from('203.0.113.9').post('/posts/1/report', { kind: 'spam' })).status).toBe(403);
  expect((await from('203.0.114.9').register('Neo')).message).toContain('Welcome');

  const [ann, root] = [from('203.0.113.9'), from('203.0.113.9')];
  await ann.logIn('ann');
  await root.logIn('root');
  expect([(await ann.reply(thread, 'Hi')).status, (await root.reply(thread, 'Hi')).status]).toEqual(
    [403, 200],
  );
});

test('a wrong entry is named, and nothing typed is lost or stored', async () => {
  const { root, script } = await withSettings({ heldWords: 'kept' });
  const page = await root.submit('/admin/spam', 'Save', {
    heldWords: '*',
    blockedAddresses: '10.0.0.1\n10.0.0/8',
    blockedMailDomains: 'nodot',
  });
  expect(
    ['heldWords', 'blockedAddresses', 'blockedMailDomains'].map(
      (name) => /“(.*)”/.exec(page.error(name))?.[1],
    ),
  ).toEqual(['*', '10.0.0/8', 'nodot']);
  expect(page.field('blockedAddresses')).toBe('10.0.0.1\n10.0.0/8');
  expect(
    (await root.submit('/admin/spam', 'Save', { question: 'Why?' })).error('answers'),
  ).toContain('at least one');

  const { json } = await (
    await script(root)
  ).send('PATCH', '/settings/spam', { guestReports: false });
  expect(json).toMatchObject({
    heldWords: ['kept'],
    question: '',
    guestReports: false,
    spamFilter: true,
  });
});

test('the owner’s question is asked at registration, and stands in for the CAPTCHA', async () => {
  const { visitor, root, forum } = await withSettings({
    question: 'What do we brew?',
    answers: 'Beer\nKölsch',
  });
  expect((await visitor().register('Bot', { answer: 'wine' })).error('answer')).toContain(
    'not the answer',
  );
  expect((await visitor().register('Bot')).status).toBe(422);

  await root.submit('/admin/logins', 'Save', { registrationCaptcha: 'on' });
  expect((await visitor().register('Bot')).status).toBe(422);
  expect((await visitor().register('Blind', { answer: ' KOLSCH! ' })).message).toContain('Welcome');
  const form = await visitor().get('/register');
  const fields = {
    email: 'see@example.org',
    displayName: 'Seeing',
    password: PASSWORD,
    captcha: solutionOf(forum, form.field('challenge')),
  };
  expect((await form.submit('Register', fields)).message).toContain('Welcome');
});

test('refused words keep out of names and profiles, but what was there before does not block a save', async () => {
  const { ann, root, visitor } = await withSettings({ refusedWords: 'bad.example' });
  await ann.submit('/preferences', 'Save', { bio: 'I run a casino' });
  await root.submit('/admin/spam', 'Save', { refusedWords: 'casino*\nbad.example' });

  expect((await visitor().register('Casinoking')).error('displayName')).toContain('does not allow');
  expect(
    (await ann.submit('/preferences', 'Save', { website: 'www.bad.example' })).error('website'),
  ).toContain('bad.example');
  expect((await ann.submit('/preferences', 'Save', { theme: 'dark' })).message).toContain('saved');
});

test('an entry of symbols alone is saved and refused, but a bare wildcard is no entry', async () => {
  const { ann, root } = await withSettings({});
  const save = (refusedWords) => root.submit('/admin/spam', 'Save', { refusedWords });
  expect((await save('*')).error('refusedWords')).toContain('There is no word');
  expect((await save('$$$')).status).toBe(200);
  expect((await ann.submit('/preferences', 'Save', { bio: 'Earn $$$' })).error('bio')).toContain(
    '$$$',
  );
});

test.each([
  ['a$$', ['What an A$$!', 'a\u200B$$'], ['This is a fine day', 'a$$ume', 'a $$']],
  ['$$$', ['Earn $$$!', 'win$$$now', '＄＄＄'], ['$$', '$5, $6 or $7']],
  ['***', ['a *** b'], ['2 * 3']],
  ['$ex*', ['$exy'], ['My ex', 'an example']],
  ['f*ck', ['F*CK it'], ['f ck']],
  ['coño', ['¡COÑO!', 'con\u0303o', 'cóño'], ['un cono', 'coñote']],
  ['føl', ['et FØL'], ['fol']],
  ['100% free', ['100% - free'], ['100 free']],
  ['casino*', ['CASÍNO'], ['videocasino']],
  ['e-mail', ['e mail'], []],
  ['バカ', ['おまえバカだ'], ['ハカ']],
  ['نرم\u200Cافزار', ['این نرم\u200Cافزار'], ['نرم']],
])('the symbols and marks of the entry %s count', (entry, matching, others) => {
  expect([...matching, ...others].filter((text) => entriesIn([entry], text).length > 0)).toEqual(
    matching,
  );
});
