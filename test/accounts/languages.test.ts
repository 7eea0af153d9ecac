import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { catalogueOf } from '../../src/i18n/locales.js';
import { storeSettings } from '../../src/models/site/site.js';
import { startForum } from '../support/forum.js';
import { startSmtp } from '../support/smtp.js';
import { englishStrings, templates } from '../support/strings.js';

const slots = (text) => [...new Set(text.match(/\{\w+\}/g))].sort();

test.each(readdirSync('views/locales'))(
  '%s has every string, with its values, and no others',
  (name) => {
    const catalogue = catalogueOf(name.replace('.json', ''));
    expect([...catalogue.keys()].sort()).toEqual(englishStrings().sort());
    for (const [english, translated] of catalogue)
      expect(slots(translated), english).toEqual(slots(english));
  },
);

test('no template has words outside t()', () => {
  for (const [name, text] of templates().filter(([name]) => !name.includes('robots'))) {
    const bare = text
      .replace(/\{#.*?#\}|\{%.*?%\}|\{\{.*?\}\}/gs, '')
      .replace(/<code>.*?<\/code>|<[^>]*>|[\w-]+="[^"]*"|\b(required|multiple|autofocus)\b/gs, '');
    expect.soft(bare.match(/[a-z]{2,}/gi), name).toBeNull();
  }
});

test('the language is the member’s choice, then the browser’s, then the forum’s', async () => {
  const { member, visitor } = await startForum();
  const root = await member('Root', 'ADMIN');
  const languageOf = async (who, accepted) =>
    (await who.get('/', { headers: { 'Accept-Language': accepted } })).$('html').attr('lang');
  const guests = (...headers) =>
    Promise.all(headers.map((accepted) => languageOf(visitor(), accepted)));
  expect(await guests('fr, zh;q=0.8, en;q=0.5', 'en-US', 'en-AU', 'zh;q=0', ';;')).toEqual([
    'zh-CN',
    'en-US',
    'en-GB',
    'en-GB',
    'en-GB',
  ]);
  await root.submit('/admin/settings', 'Save', { language: 'zh-CN' });
  expect(await guests('fr', 'en')).toEqual(['zh-CN', 'en-GB']);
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
  expect((await smtp.mailTo(bob.email)).text).toContain('Ann 提到了你');
  await visitor({ 'Accept-Language': 'zh' }).post('/forgotten', { email: ann.email });
  expect((await smtp.mailTo(ann.email)).subject).toBe('[Stoa] 设置新密码');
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
