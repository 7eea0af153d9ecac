import { expect, test } from 'vitest';
import { DAY, HOUR } from '../../../src/base/time.js';
import { sweep } from '../../../src/models/sweeping.js';
import { startForum } from '../../support/forum.js';
import { PASSWORD } from '../../support/visitor.js';

async function remembering() {
  const site = await startForum();
  const ann = await site.member('Ann');
  const laptop = site.visitor({
    'User-Agent': 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0',
  });
  await laptop.logIn('ann', PASSWORD, { rememberMe: 'on' });
  return { ...site, ann, laptop };
}

test('only a remembered login outlives the browser, for 14 days, and it is not a recent login', async () => {
  const { ann, laptop, db, url, travel } = await remembering();
  await Promise.all([ann.restart(), laptop.restart()]);
  expect([await ann.name(), await laptop.name()]).toEqual([undefined, 'Ann']);
  expect((await laptop.get('/preferences/password')).texts('h1')).toEqual(['Log in again']);
  const { value } = (await laptop.jar.getCookies(url)).find(({ key }) => key === 'stoa.remember');
  expect(JSON.stringify([await db.device.findMany(), await db.session.findMany()])).not.toContain(
    value,
  );

  travel(14 * DAY - HOUR);
  expect(await laptop.name()).toBe('Ann');
  travel(HOUR);
  expect(await laptop.name()).toBeUndefined();
});

test('logging out ends the remembering, for a copy of the cookie too', async () => {
  const { laptop, visitor, url } = await remembering();
  const copy = visitor({ cookie: await laptop.jar.getCookieString(url) });
  await laptop.submit('/', 'Log out');
  expect([await laptop.name(), await copy.name()]).toEqual([undefined, undefined]);
});

test('a session has an idle and an absolute limit, and what has expired is swept', async () => {
  const { forum, db, member, travel } = await startForum();
  const [idle, busy] = [await member('Idle'), await member('Busy')];
  for (let hours = 20; hours < 7 * 24; hours += 20) {
    travel(20 * HOUR);
    expect(await busy.name()).toBe('Busy');
    // The renewal is written after the answer.
    await forum.db.write(async () => {});
    if (hours === 40) expect(await idle.name()).toBeUndefined();
  }
  travel(10 * HOUR);
  expect(await busy.name()).toBeUndefined();
  await sweep(forum);
  expect([await db.session.count(), await db.device.count()]).toEqual([0, 0]);
});

test('a member sees their devices and can end any of them, but nobody else’s', async () => {
  const { ann, laptop, member, forum, travel } = await remembering();
  travel(2 * HOUR);
  await sweep(forum);
  const page = await ann.get('/preferences/devices');
  expect(page.text).toMatch(/Firefox, Linux 127.0.0.1 .* Remembered until/);
  expect((await (await member('Bob')).post('/preferences/devices/2/deletion')).status).toBe(404);
  await (await page.submit('End')).submit('Log in', { username: 'ann', password: PASSWORD });
  await ann.submit('/preferences/devices', 'End');
  expect([await ann.name(), await laptop.name()]).toEqual(['Ann', undefined]);
});
