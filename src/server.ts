import { once, setMaxListeners } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { createApp } from './app.js';
import { nameSettingInError } from './base/errors.js';
import { MINUTE, SECOND } from './base/time.js';
import { bornForExpress } from './base/workarounds.js';
import { digestLetter } from './mail/digests/letters.js';
import { runDigestSchedule } from './mail/digests/schedule.js';
import { startDelivery } from './mail/outbox/delivery.js';
import { runDailyBackups } from './models/backups/daily.js';
import { follow } from './models/events/followers.js';
import type { Forum } from './models/forum.js';
import { runJobsInBackground } from './models/job-runner.js';
import { informListeners } from './models/notifications/live.js';
import { notificationLetter } from './models/notifications/mailing.js';
import { notifier } from './models/notifications/notifier.js';
import { OverloadTally } from './models/overloads.js';
import { renderStalePosts } from './models/posts/rendering.js';
import { runSearchIndexer } from './models/search-index/upkeep.js';
import { runRelatedThreads } from './models/search/related.js';
import { isSealedUnderOther, reseal } from './models/setup/resealing.js';
import { settleRestored } from './models/site/copies.js';
import { sweep } from './models/sweeping.js';
import { webhookFollower } from './models/webhooks/follower.js';
import { responseClass } from './web/cacheable.js';
import { GuestQueue } from './web/guest-queue.js';
import { admission } from './web/overload.js';
import { runWebhookDelivery } from './webhooks/sending.js';

const SHUTDOWN_TIMEOUT = 10 * SECOND;

/** Past Node's 511, a new connection is dropped, and its browser tries again only after a second. */
const BACKLOG = 4096;

/** Everything that listens to events. */
const FOLLOWERS = [notifier, webhookFollower];

/** Serves the forum. The function returned finishes the requests in flight and closes everything. */
export async function startServer(forum: Forum): Promise<() => Promise<void>> {
  const { tls, host, port, ldap, imapUrl, replyAddress, backups } = forum.config;
  await reseal(forum);
  await settleRestored(forum);
  if (await isSealedUnderOther(forum))
    forum.log.warn(
      'Authenticator apps were set up under another SECRET. Start again with that one as OLD_SECRET, and run "stoa doctor".',
    );
  const [guests, overloads] = [new GuestQueue(), new OverloadTally(forum)];
  const app = createApp(forum, admission(forum, guests, overloads));
  const options = { ...bornForExpress(app, responseClass()), ...tls };
  const server = tls ? createSecureServer(options, app) : createServer(options, app);
  server.on('connection', () => guests.noteConnection());
  await once(server.listen({ port, host, backlog: BACKLOG }), 'listening').catch(
    nameSettingInError('Cannot listen on HOST and PORT'),
  );

  const stopping = new AbortController();
  // Every loop listens to it, and Node would take more than ten for a leak.
  setMaxListeners(0, stopping.signal);
  const complain = (error: unknown) => forum.log.error({ err: error }, 'background work failed');
  const background = [
    renderStalePosts(forum, stopping.signal).catch(complain),
    runJobsInBackground(forum, stopping.signal),
    runSearchIndexer(forum, stopping.signal),
    runRelatedThreads(forum, stopping.signal),
    informListeners(forum, stopping.signal),
    overloads.keepSaving(stopping.signal),
    ldap &&
      import('./auth/ldap/upkeep.js').then(({ runLdapSync }) =>
        runLdapSync(forum, ldap, stopping.signal),
      ),
    imapUrl &&
      replyAddress &&
      import('./mail/incoming/imap.js').then(({ pollMailbox }) =>
        pollMailbox(forum, imapUrl, stopping.signal),
      ),
    backups && runDailyBackups(forum, backups, stopping.signal),
    runWebhookDelivery(forum, stopping.signal),
    ...FOLLOWERS.map((follower) => follow(forum, follower, stopping.signal)),
    ...startDelivery(forum, stopping.signal, {
      notification: notificationLetter,
      digest: digestLetter,
    }),
    forum.config.mail && runDigestSchedule(forum, stopping.signal),
  ];
  const sweeper = setInterval(() => void sweep(forum, FOLLOWERS).catch(complain), 10 * MINUTE);

  return async () => {
    clearInterval(sweeper);
    stopping.abort();
    const idle = setInterval(() => server.closeIdleConnections(), 50);
    const deadline = setTimeout(() => server.closeAllConnections(), SHUTDOWN_TIMEOUT);
    await Promise.all([once(server.close(), 'close'), ...background]);
    clearInterval(idle);
    clearTimeout(deadline);
    await forum.db.close();
  };
}
