import { expect, onTestFinished, test, vi } from 'vitest';
import { DAY, MINUTE } from '../../src/base/time.js';
import { startForum } from '../support/forum.js';
import { overload } from '../support/overload.js';

test.each(['', '/forum'])(
  'a guest who is refused gets a tiny page that comes back by itself, and is then let in (under "%s")',
  async (mount) => {
    const { visitor, member } = await startForum({ BASE_URL: `http://localhost${mount}` });
    const ann = await member('Ann');
    const ranks = overload();
    const person = visitor({ 'Accept-Language': 'de' });
    const busy = await person.get('/');
    expect(busy.status).toBe(503);
    expect(busy.headers.get('Retry-After')).toBe('1');
    expect(busy.headers.get('Refresh')).toBe(`1; url=/.${mount}/`);
    expect(busy.headers.get('Cache-Control')).toBe('no-store');
    expect(busy.html.length).toBeLessThan(600);
    expect(busy.html).toContain('Diese Seite lädt von selbst neu.');

    const front = await person.get('/');
    expect([front.status, front.headers.getSetCookie()]).toEqual([200, []]);
    expect(ranks).toEqual(['unknown', 'withCookie']);
    expect((await ann.get('/')).status).toBe(200);
    expect((await visitor().get('/healthz')).status).toBe(200);
    expect(ranks).toHaveLength(2);
  },
);

test('a person registers and logs in during an overload, and a made-up cookie gains nothing', async () => {
  const { visitor } = await startForum();
  overload();
  const person = visitor();
  await person.get('/register');
  await person.register('Ann');
  expect(await person.name()).toBe('Ann');
  await person.submit('/', 'Log out');
  await person.logIn('ann');
  expect(await person.name()).toBe('Ann');
  for (const cookie of ['stoa.guest=a.b', 'stoa.session=s%3Aa.b', 'other=1'])
    expect((await visitor({ cookie }).get('/')).status).toBe(503);
});

test('a search engine that keeps no cookie is served when it asks again as it was told to', async () => {
  const { url } = await startForum();
  overload();
  const ask = async (agent) => (await fetch(url, { headers: { 'User-Agent': agent } })).status;
  expect(await ask('polite')).toBe(503);
  const later = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 1000);
  onTestFinished(() => later.mockRestore());
  expect([await ask('rude'), await ask('rude'), await ask('polite')]).toEqual([503, 503, 200]);
});

test('the API refuses a guest in its own form, and serves a token', async () => {
  const { member, script } = await startForum();
  const [guest, ann] = [await script(), await script(await member('Ann'))];
  await guest.get('/threads');
  overload();
  const busy = await guest.get('/threads');
  expect([busy.status, busy.json.code]).toEqual([503, 'overloaded']);
  expect((await ann.get('/threads')).status).toBe(200);
});

test('more guests than are served at once are all served in turn', async () => {
  const { url } = await startForum();
  await fetch(url);
  const responses = await Promise.all(Array.from({ length: 20 }, () => fetch(url)));
  expect(responses.map(({ status }) => status)).toEqual(Array(20).fill(200));
});

test('the overview says when the forum was overloaded, and by which user agents', async () => {
  const { url, member, travel } = await startForum({}, { pollIntervalMs: 20 });
  const admin = await member('Root', 'ADMIN');
  const listed = async () => (await admin.get('/admin')).texts('#overloads ul li');
  expect((await admin.get('/admin')).$('#overloads')).toHaveLength(0);
  overload();
  let count = 0;
  const crawl = (agent) => fetch(`${url}/?n=${count++}`, { headers: { 'User-Agent': agent } });
  for (const agent of ['Slow', '<b>Greedy</b>', '<b>Greedy</b>']) await crawl(agent);
  await expect.poll(listed).toEqual(['2 <b>Greedy</b>', '1 Slow']);
  expect((await admin.get('/admin')).texts('#overloads .meta span')).toEqual([
    '1 minute',
    'Requests that waited: 3',
    'Asked to come back: 3',
  ]);
  travel(6 * MINUTE);
  await crawl('');
  await expect.poll(listed).toEqual(['1 No user agent', '2 <b>Greedy</b>', '1 Slow']);
  travel(31 * DAY);
  await admin.get('/');
  await admin.logIn('root');
  expect((await listed()).join()).not.toMatch(/Slow|No user agent/);
});
