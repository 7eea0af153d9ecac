import { expect, test } from 'vitest';
import { MINUTE } from '../../../src/base/time.js';
import { startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';
import { LANDLINE, startTwilio } from '../../support/twilio.js';

const PHONE = '+447400123456';

async function withCodes(env = {}, overrides = {}) {
  const [smtp, twilio] = [await startSmtp(), await startTwilio()];
  const site = await startForum({ ...smtp.env, ...twilio.env, ...env }, overrides);
  const ask = (recipient, visitor = site.visitor()) =>
    visitor.submit('/login/code', 'Send code', { recipient });
  return { ...site, smtp, twilio, ask, ann: await site.member('Ann') };
}

test('a code lasts ten minutes and five tries, and works once, in the browser that asked', async () => {
  const { smtp, ann, ask, travel, guest } = await withCodes();
  const request = async () => ({ form: await ask(ann.email), code: await smtp.codeFor(ann.email) });
  const succeeds = async ({ form, code }) =>
    (await form.submit('Log in', { code })).landedAt === '/';

  const late = await request();
  travel(10 * MINUTE);
  expect(await succeeds(late)).toBe(false);
  for (const [wrongTries, expected] of [
    [5, false],
    [4, true],
  ]) {
    const { form, code } = await request();
    for (let n = 0; n < wrongTries; n++) await succeeds({ form, code: 'x' });
    expect((await guest.post('/login/code/entry', { code })).status).toBe(422);
    const both = await Promise.all(
      [code, ` ${code.slice(0, 3)} ${code.slice(3)}`].map((code) =>
        form.submit('Log in', { code }),
      ),
    );
    expect(both.filter(({ redirectStatus }) => redirectStatus === 303)).toHaveLength(
      Number(expected),
    );
  }
});

test('asking says the same, and is limited the same, whether or not there is an account', async () => {
  const { ann, ask, smtp } = await withCodes({ RATE_LIMITS: 'on' });
  for (const status of [200, 200, 200, 429]) {
    const [known, unknown] = [await ask(ann.email), await ask('unknown@example.org')];
    expect([known.status, known.text]).toEqual([status, unknown.text]);
  }
  await expect
    .poll(() => smtp.inbox.map(({ to }) => to.text), { timeout: 30_000 })
    .toEqual(Array(3).fill(ann.email));
});

test('a number is taken as people type it, and works only once it is confirmed', async () => {
  const { twilio, ann, ask, db } = await withCodes();
  await ann.submit('/preferences/phone', 'Send code', { phone: '07400 123456' });
  expect(twilio.sent).toMatchObject([{ To: PHONE, ValidityPeriod: '600' }]);
  await twilio.codeFor(PHONE);
  await ask(PHONE);
  expect([await db.outbox.count(), twilio.sent]).toEqual([0, []]);

  expect((await twilio.addPhone(ann, PHONE, '+44 (0)7400-123 456')).text).toContain(PHONE);
  for (const typed of ['(07400) 123456', '0044 7400 123456', '＋４４７４００１２３４５６']) {
    expect(
      (await (await ask(typed)).submit('Log in', { code: await twilio.codeFor(PHONE) })).landedAt,
    ).toBe('/');
  }
  expect((await ask('12')).error('recipient')).toContain('mobile number');
  expect((await ann.submit('/preferences/phone', `Remove ${PHONE}`)).text).not.toContain(PHONE);
});

test('what the gateway refuses, or is too slow for, gets a clear message', async () => {
  const { twilio, ann, ask, travel } = await withCodes({}, { timeoutMs: 1500 });
  const offer = (phone) => ann.submit('/preferences/phone', 'Send code', { phone });
  await twilio.addPhone(ann, PHONE);
  expect((await offer(LANDLINE)).error('phone')).toContain('cannot be sent to that number');
  for (const mode of ['busy', 'down', 'silent']) {
    twilio.mode = mode;
    const page = await offer('+447400654321');
    expect([page.status, page.field('phone'), page.message]).toEqual([
      503,
      '+447400654321',
      expect.stringContaining('just now'),
    ]);
  }

  const [known, unknown] = [await ask(PHONE), await ask('+447400999999')];
  expect([known.message, known.text]).toEqual([
    expect.stringContaining('gateway is not answering'),
    unknown.text,
  ]);
  twilio.mode = 'up';
  travel(3 * MINUTE);
  expect((await known.submit('Log in', { code: await twilio.codeFor(PHONE) })).landedAt).toBe('/');
});
