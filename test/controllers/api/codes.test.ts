import { expect, test } from 'vitest';
import { FURTHER_NOTICE } from '../../../src/access/standing.js';
import { MINUTE } from '../../../src/base/time.js';
import { enrol } from '../../support/authenticators.js';
import { startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';
import { startTwilio } from '../../support/twilio.js';

async function withMail(variables) {
  const smtp = await startSmtp();
  const site = await startForum({ ...smtp.env, ...variables });
  const [ann, api] = [await site.member('Ann'), await site.script()];
  const ask = (recipient = ann.email) => api.post('/login/code', { recipient });
  const sent = async () => ({ ...(await ask()).json, code: await smtp.codeFor(ann.email) });
  return { ...site, smtp, ann, api, ask, sent };
}

test('a mailed code logs a script in once, with its own ticket', async () => {
  const { api, ask, sent } = await withMail();
  const [login, stranger] = [await sent(), await ask('nobody@example.org')];
  expect([stranger.status, Object.keys(stranger.json)]).toEqual([200, ['ticket']]);
  expect((await api.post('/login', { ...login, ...stranger.json })).outcome).toBe(
    'bad_credentials',
  );
  expect((await api.post('/login', { ticket: login.ticket })).status).toBe(422);
  const { accessToken } = (await api.post('/login', login)).json;
  expect((await api.bearing(accessToken).get('/me')).json.handle).toBe('ann');
  expect((await api.post('/login', login)).status).toBe(401);
});

test('a texted code does the same', async () => {
  const twilio = await startTwilio();
  const { ann, api, ask } = await withMail(twilio.env);
  const phone = '+447400123456';
  await twilio.addPhone(ann, phone);
  expect(
    (await api.post('/login', { ...(await ask(phone)).json, code: await twilio.codeFor(phone) }))
      .status,
  ).toBe(200);
});

test('a code ends after five wrong tries or ten minutes', async () => {
  const { api, sent, travel } = await withMail();
  const login = await sent();
  for (let n = 0; n < 5; n++) await api.post('/login', { ...login, code: 'wrong' });
  expect((await api.post('/login', login)).status).toBe(401);
  const late = await sent();
  travel(11 * MINUTE);
  expect((await api.post('/login', late)).status).toBe(401);
});

test('the form and the API share their limit on sending', async () => {
  const { guest, ann, ask } = await withMail({ RATE_LIMITS: 'on' });
  await guest.submit('/login/code', 'Send code', { recipient: ann.email });
  expect([(await ask()).status, (await ask()).status, (await ask()).status]).toEqual([
    200, 200, 429,
  ]);
});

test('a second factor is asked for too, without a new code being needed', async () => {
  const site = await withMail();
  const factor = await enrol(site, site.ann);
  const login = await site.sent();
  const tried = async (secondFactor) =>
    (await site.api.post('/login', { ...login, secondFactor })).outcome;
  expect([
    await tried(),
    await tried('000000'),
    await tried(factor.next()),
    await tried(factor.next()),
  ]).toEqual(['second_factor_required', 'bad_second_factor', 200, 'bad_credentials']);
});

test('a suspended member is refused, and a forum that sends nothing says so', async () => {
  const { forum, api, sent } = await withMail();
  const login = await sent();
  await forum.db.write((tx) => tx.member.updateMany({ data: { suspendedUntil: FURTHER_NOTICE } }));
  expect((await api.post('/login', login)).outcome).toBe('account_locked');
  const bare = await (await startForum()).script();
  expect((await bare.post('/login/code', { recipient: 'a@example.org' })).json.detail).toContain(
    'sends no codes',
  );
});
