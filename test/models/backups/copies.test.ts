import { join } from 'node:path';
import { expect, test } from 'vitest';
import { catchUp } from '../../../src/models/events/followers.js';
import { webhookFollower } from '../../../src/models/webhooks/follower.js';
import { stoa } from '../../support/command.js';
import { freshEnvironment, scratchFolder } from '../../support/environment.js';
import { startForum } from '../../support/forum.js';
import { withWebhook } from '../../support/receiver.js';
import { startSmtp } from '../../support/smtp.js';

test('a backup that runs at another address mails nobody and calls no webhook until its owner resumes them', async () => {
  const smtp = await startSmtp();
  const live = await withWebhook({ events: ['post.created'] }, smtp.env);
  const file = join(scratchFolder(), 'forum.backup');
  await stoa(['backup', file], live.env);
  await live.stop();

  /** The command has the live forum's address, as it would in the live forum's folder. */
  async function restored(variables) {
    const shared = { ...smtp.env, SECRET: live.forum.config.secret, OUTBOUND_ALLOW: '127.0.0.1' };
    const env = await freshEnvironment(shared, { isMigrated: true });
    await stoa(['restore', file], { ...env, BASE_URL: live.forum.config.origin });
    const site = await startForum({ ...env, ...variables }, { pollIntervalMs: 10 });
    await site.guest.logIn('root');
    await site.visitor().submit('/login/code', 'Send code', { recipient: live.ann.email });
    await site.guest.startThread();
    await catchUp(site.forum, webhookFollower);
    return site;
  }

  const copy = await restored();
  const api = await copy.script(live.root);
  expect([
    (await api.post('/webhooks/1/test')).status,
    (await api.get('/settings/sending')).json,
    (await stoa(['doctor'], copy.env)).stdout,
    await copy.db.outbox.findMany({ select: { attempts: true }, distinct: 'attempts' }),
    live.receiver.calls,
  ]).toEqual([
    409,
    { isPaused: true },
    expect.stringContaining('resume them'),
    [{ attempts: 0 }],
    [],
  ]);
  const page = await copy.guest.submit('/admin/mail', 'Resume mail and webhooks');
  await Promise.all([live.receiver.called(1), smtp.codeFor(live.ann.email)]);
  expect(page.texts('#paused')).toEqual([]);

  const same = await restored({ PORT: live.env.PORT, BASE_URL: live.forum.config.origin });
  await live.receiver.called(2);
  expect((await same.guest.get('/admin')).texts('#paused')).toEqual([]);
});
