import { expect, test } from 'vitest';
import { RATES } from '../../src/config/limits.js';
import { startForum } from '../support/forum.js';
import { upload } from '../support/images.js';

const LIMITED = { RATE_LIMITS: 'on', TRUST_PROXY: 'loopback' };

test('posting too often gets a 429 that says when to retry and gives the text back', async () => {
  const { forum, member, fill } = await startForum(LIMITED);
  const ann = await member('Ann');
  const thread = await ann.startThread();
  await fill(thread, ann, RATES.posting.times - 1);
  const page = await ann.reply(thread, 'One too many');
  expect([page.status, page.field('body')]).toEqual([429, 'One too many']);
  expect(page.message).toMatch(/Try again in \d+ minutes/);
  expect(Number(page.headers.get('Retry-After'))).toBeGreaterThan(0);
  expect((await (await member('Bob')).reply(thread, 'Unaffected')).redirectStatus).toBe(303);

  await forum.db.write((tx) => tx.rateLimit.updateMany({ data: { expire: new Date(0) } }));
  expect((await page.submit('Post reply')).posts).toContain('One too many');
});

test('uploads are limited, failed ones included', async () => {
  const ann = await (await startForum(LIMITED)).member('Ann');
  const form = await ann.get('/preferences');
  const statuses = [];
  for (let n = 0; n <= RATES.uploading.times; n++)
    statuses.push((await form.submit('Save', { icon: upload('junk') })).status);
  expect(statuses.slice(-2)).toEqual([422, 429]);
});

test('registering is limited for each visitor behind the proxy, and for a whole IPv6 network', async () => {
  const { visitor } = await startForum(LIMITED);
  const from = (address) => visitor({ 'X-Forwarded-For': address });
  for (let n = 1; n <= RATES.registering.times; n++)
    await from(`2001:db8::${n}`).register(`Member${n}`);
  const page = await from('2001:db8::ffff').register('Late');
  expect([page.status, page.field('displayName')]).toEqual([429, 'Late']);
  expect((await from('2001:db8:1::1').register('Neighbour')).message).toContain('Welcome');
});

test('a robot that fills in the hidden field is not registered', async () => {
  const { guest, db } = await startForum();
  expect((await guest.register('Robot', { homepage: 'https://example.org' })).status).toBe(422);
  expect(await db.member.count()).toBe(0);
});
