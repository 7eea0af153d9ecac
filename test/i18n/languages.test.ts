import { expect, test } from 'vitest';
import { setupToken } from '../../src/models/setup/first-admin.js';
import { storeSettings } from '../../src/models/site/site.js';
import { startForum } from '../support/forum.js';
import { startSmtp } from '../support/smtp.js';
import { PASSWORD } from '../support/visitor.js';

test('the language is the member’s choice, then the browser’s, then the forum’s', async () => {
  const { member, visitor } = await startForum();
  const root = await member('Root', 'ADMIN');
  const languageOf = async (who, accepted) =>
    (await who.get('/', { headers: { 'Accept-Language': accepted } })).$('html').attr('lang');
  const guests = (...headers) =>
    Promise.all(headers.map((accepted) => languageOf(visitor(), accepted)));
  expect(
    await guests('pt-PT', 'de-AT', 'fi, zh;q=0.8, en;q=0.5', 'en-US', 'en-AU', 'zh;q=0', ';;'),
  ).toEqual(['pt-BR', 'de', 'zh-CN', 'en-US', 'en-GB', 'en-GB', 'en-GB']);
  await root.submit('/admin/settings', 'Save', { language: 'zh-CN' });
  expect(await guests('fi', 'en')).toEqual(['zh-CN', 'en-GB']);
  await root.submit('/preferences', '保存', { language: 'en-US' });
  expect(await languageOf(root, 'zh')).toBe('en-US');
  await root.submit('/preferences', 'Save', { language: '' });
  expect(await languageOf(root, 'zh')).toBe('zh-CN');
});

test('dates, plurals, refusals and mail follow the member’s language and time zone', async () => {
  const smtp = await startSmtp();
  const now = new Date('2031-05-04T23:30:00Z');
  const { member, visitor } = await startForum(smtp.env, { now: () => now });
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  await bob.submit('/preferences', 'Save', { language: 'zh-CN', timeZone: 'Asia/Shanghai' });
  const thread = await ann.startThread('Hello', '@bob');
  const page = await bob.get(thread.path);
  expect([page.texts('time'), (await ann.get(thread.path)).texts('time')]).toEqual([
    ['2031年5月5日 07:30'],
    ['4 May 2031, 23:30'],
  ]);
  expect(page.text).toContain('1 个帖子');
  expect((await page.submit('发表回复', { body: ' ' })).error('body')).toBe('此项不能为空。');
  expect((await bob.get('/nowhere')).message).toBe('此页面不存在，或你无权查看。');
  expect((await smtp.mailTo(bob.email)).text).toContain('Ann 提及了你');
  await visitor({ 'Accept-Language': 'zh' }).post('/forgotten', { email: ann.email });
  expect((await smtp.mailTo(ann.email)).subject).toBe('[Stoa] 设置新密码');
});

test('someone who registers in another language than the forum’s is mailed in it', async () => {
  const smtp = await startSmtp();
  const { member, visitor, db } = await startForum(smtp.env);
  const sam = visitor({ 'Accept-Language': 'en-US' });
  await sam.register('Sam');
  await sam.submit(await smtp.linkTo('sam@example.org'), 'Confirm');
  const jonas = visitor({ 'Accept-Language': 'de-AT' });
  const fields = { email: 'jonas@example.org', displayName: 'Jonas', password: PASSWORD };
  await jonas.submit('/register', 'Registrieren', fields);
  await jonas.post('/confirm', { token: (await smtp.linkTo(fields.email)).split('=')[1] });
  await (await member('Ann')).startThread('Hello', '@jonas');
  expect((await smtp.mailTo(fields.email, 'Hello')).html).toContain('<html lang="de">');
  expect((await db.member.findUnique({ where: { handle: 'sam' } })).language).toBe(null);
});

test('a forum speaks the language that it was set up in, also of a provider without a name', async () => {
  const { forum, visitor } = await startForum({
    OIDC_ISSUER: 'http://127.0.0.1:{port}',
    OIDC_CLIENT_ID: 'unused',
  });
  const form = await visitor({ 'Accept-Language': 'es' }).get(`/setup?token=${setupToken(forum)}`);
  const fields = {
    forumName: 'Huerto',
    displayName: 'Ana',
    email: 'ana@example.org',
    password: PASSWORD,
  };
  await form.submit('Crear el foro', fields);
  const page = await visitor({ 'Accept-Language': 'fi' }).get('/login');
  expect([page.$('html').attr('lang'), ...page.texts('.providers button')]).toEqual([
    'es',
    expect.stringContaining('inicio de sesión único'),
  ]);
  expect((await visitor().get('/users/1')).texts('main .tag')).toEqual(['Administrador']);
});

test('Arabic pages and mail run from right to left, and others do not', async () => {
  const smtp = await startSmtp();
  const { member, visitor } = await startForum(smtp.env);
  const [ann, arabic] = [await member('Ann'), visitor({ 'Accept-Language': 'ar-EG' })];
  const pages = [await arabic.get('/'), await ann.get('/')];
  expect(pages.map(({ $ }) => $('html').attr('dir'))).toEqual(['rtl', 'ltr']);
  await arabic.post('/forgotten', { email: ann.email });
  expect((await smtp.mailTo(ann.email)).html).toContain('lang="ar" dir="rtl"');
});

test.each([
  ['Europe/Kiev', 'Europe/Kyiv'],
  ['Asia/Calcutta', 'Asia/Kolkata'],
  ['America/Buenos_Aires', 'America/Argentina/Buenos_Aires'],
  ['Europe/Uzhgorod', 'Europe/Kyiv'],
])('the time zone %s is listed as %s, and both names work', async (old, current) => {
  const { member, forum } = await startForum();
  const root = await member('Root', 'ADMIN');
  const selected = async (path) => (await root.get(path)).field('timeZone');
  await forum.db.write(async (tx) => {
    await tx.member.updateMany({ data: { timeZone: old } });
    await storeSettings(tx, { timeZone: old });
  });
  for (const path of ['/preferences', '/admin/settings']) {
    expect(await selected(path)).toBe(current);
    for (const timeZone of [current, old]) {
      await root.submit(path, 'Save', { timeZone: 'UTC' });
      await root.submit(path, 'Save', { timeZone });
      expect(await selected(path)).toBe(current);
    }
    expect((await root.submit(path, 'Save', { timeZone: 'Europe/Atlantis' })).status).toBe(422);
  }
});
