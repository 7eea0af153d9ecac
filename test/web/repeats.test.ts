import { TOTP } from 'otpauth';
import { CookieJar } from 'tough-cookie';
import { expect, test } from 'vitest';
import { MINUTE } from '../../src/base/time.js';
import { claimForm } from '../../src/models/forms/sent-forms.js';
import { enrol } from '../support/authenticators.js';
import { startForum } from '../support/forum.js';
import { startSmtp } from '../support/smtp.js';
import { PASSWORD } from '../support/visitor.js';

/** A browser drops the response to a first click, cookies and all, when a second comes before it. */
async function clickTwice(page, label, fields) {
  const { visitor } = page;
  const before = await visitor.jar.clone();
  const first = await page.submit(label, fields);
  visitor.jar = before;
  return [first, await page.submit(label, fields)];
}

/** The first response has arrived, but the next page is not shown yet. */
const clickTwiceSlowly = async (page, label, fields) => [
  await page.submit(label, fields),
  await page.submit(label, fields),
];

test.each([clickTwice, clickTwiceSlowly])(
  'forms that renew or end the session say what they did both times: %#',
  async (click) => {
    const site = await startForum();
    const { guest: ann, db, forum } = site;
    async function twice(page, label, fields) {
      const [first, second] = await click(await page, label, fields);
      expect([second.status, second.landedAt, second.text]).toEqual([
        200,
        first.landedAt,
        first.text,
      ]);
      return second;
    }
    await site.member('Root', 'ADMIN');
    const account = { email: 'ann@example.org', displayName: 'Ann', password: PASSWORD };
    await twice(ann.get('/register'), 'Register', account);
    expect(await ann.name()).toBe('Ann');

    const password = 'another quiet lantern';
    const changed = await twice(ann.get('/preferences/password'), 'Change password', {
      currentPassword: PASSWORD,
      password,
    });
    expect(changed.message).toContain('has been changed');

    const form = await ann.get('/preferences/second-factor');
    const totp = new TOTP({ secret: form.texts('main code')[0] });
    const code = totp.generate({ timestamp: forum.now().getTime() });
    const codes = (await twice(form, 'Turn on', { code })).texts('.recovery-codes')[0].split(' ');

    await twice(ann.get('/logout'), 'Log out');
    await twice(ann.logIn('ann', password), 'Log in', { code: codes[0] });
    expect([await ann.name(), await db.recoveryCode.count()]).toEqual(['Ann', codes.length - 1]);

    const gone = await twice(ann.get('/preferences/deletion'), 'Delete my account', {
      posts: 'anonymise',
    });
    expect(gone.message).toBe('Your account has been deleted.');
  },
);

test('a replay gives a login only to the browser that has just asked for it', async () => {
  const site = await startForum();
  const { recoveryCodes } = await enrol(site, await site.member('Ann'));
  const ann = site.visitor();
  const form = await ann.logIn('ann');
  const cookies = await ann.jar.clone();
  async function replay(jar) {
    ann.jar = await jar.clone();
    await form.submit('Log in', { code: recoveryCodes[0] });
    return ann.name();
  }
  const stranger = site.visitor();
  await stranger.get('/login');

  expect(await replay(cookies)).toBe('Ann');
  const loggedIn = ann.jar;
  expect([await replay(new CookieJar()), await replay(stranger.jar)]).toEqual([
    undefined,
    undefined,
  ]);
  expect(await replay(cookies)).toBe('Ann');
  ann.jar = loggedIn;
  await ann.submit('/logout', 'Log out');
  expect([await replay(ann.jar), await replay(cookies)]).toEqual([undefined, undefined]);

  const later = await ann.logIn('ann');
  const before = await ann.jar.clone();
  await later.submit('Log in', { code: recoveryCodes[1] });
  site.travel(MINUTE);
  ann.jar = before;
  await later.submit('Log in', { code: recoveryCodes[1] });
  expect(await ann.name()).toBeUndefined();
});

test('a secret is shown again only to a second click, and the database holds it in no readable form', async () => {
  const { member, db, travel } = await startForum();
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  const form = await ann.get('/preferences/tokens/new');
  const secretOn = (page) => /stoa_[\w-]+/.exec(page.html)?.[0];
  const [first, second] = await clickTwiceSlowly(form, 'Make the token', { name: 'Laptop' });
  const secret = secretOn(first);
  expect([secret.length > 20, secretOn(second), await db.personalToken.count()]).toEqual([
    true,
    secret,
    1,
  ]);
  expect(JSON.stringify([await db.sentForm.findMany(), await db.session.findMany()])).not.toMatch(
    /stoa_|preferences/,
  );
  expect((await ann.get('/preferences/tokens')).html).not.toContain(secret);

  form.visitor = bob;
  expect((await form.submit('Make the token', { name: 'Laptop' })).status).toBe(403);
  form.visitor = ann;
  travel(MINUTE);
  expect((await form.submit('Make the token', { name: 'Laptop' })).html).not.toContain(secret);
});

test('a form that is meant anew acts again: after another action, with other fields, or after a refusal', async () => {
  const { member, db } = await startForum();
  const [ann, mod] = [await member('Ann'), await member('Mod', 'MODERATOR')];
  const thread = await ann.startThread();
  const page = await mod.get(thread.path);
  await (await page.submit('Like')).submit('Unlike');
  expect((await page.submit('Like')).offers('Unlike')).toBe(true);

  const form = await ann.get('/threads/new');
  const fields = { title: 'Ale', body: 'Which?' };
  await form.submit('Start thread', fields);
  const withPoll = { ...fields, pollQuestion: 'Ale?', pollOptions: 'Yes\nNo' };
  expect((await form.submit('Start thread', withPoll)).texts('.poll-question')).toEqual(['Ale?']);

  const reply = await ann.get(thread.path);
  await mod.post('/threads/1/lock');
  expect((await reply.submit('Post reply', { body: 'Late' })).status).toBe(403);
  await mod.post('/threads/1/lock/deletion');
  expect((await reply.submit('Post reply', { body: 'Late' })).posts).toContain('Late');

  const withFile = { body: 'See', files: new File(['x'], 'a.txt') };
  await clickTwiceSlowly(reply, 'Preview', withFile);
  expect(await db.attachment.count()).toBe(1);
});

test('a long notice makes no long header, which a proxy would refuse', async () => {
  const { member } = await startForum((await startSmtp()).env);
  const wrong = Array.from({ length: 40 }, (_, n) => `${'x'.repeat(60)}${n}@example`);
  const mod = await member('Mod', 'MODERATOR');
  const emails = ['kim@example.org', ...wrong].join('\n');
  const sent = await mod.post('/invitations', { emails }, { follow: false });
  expect([sent.status, sent.headers.getSetCookie().join().length < 200]).toEqual([303, true]);
  expect((await mod.get('/invitations')).text).toContain(wrong.at(-1));
});

test('a claim lasts while its node lives, and lapses when that has died', async () => {
  const { forum, travel } = await startForum();
  const claim = await claimForm(forum, 'key', 'browser');
  expect(await claimForm(forum, 'key', 'browser')).toBeUndefined();
  travel(forum.timeoutMs);
  const next = await claimForm(forum, 'key', 'browser');
  expect(next).toBeDefined();
  await Promise.all([claim.release(), next.release()]);
});
