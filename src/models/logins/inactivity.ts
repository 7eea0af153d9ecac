// A provider does not say when it drops someone. Where only providers let people in, whatever works
// without a login therefore rests until the member logs in again, which someone who was dropped cannot.

import type { Account, Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { after, DAY } from '../../base/time.js';
import type { Forum } from '../forum.js';
import { rightsAt, viewerFor } from '../members/viewers.js';
import { currentSite } from '../site/site.js';
import { isInDirectory } from './identity-sources.js';
import { hasOwnLogins } from './own-logins.js';

/** Longer than a browser is remembered, so that whoever visits the forum has logged in within it. */
const LAPSE_DAYS = 30;

/** The directory is asked about its people all the time, so they need not show up. */
async function hasLapsed(forum: Forum, { id, loggedInAt, createdAt }: Account): Promise<boolean> {
  return (
    after(loggedInAt ?? createdAt, LAPSE_DAYS * DAY) <= forum.now() &&
    !hasOwnLogins(forum.config, (await currentSite(forum)).settings) &&
    !(await isInDirectory(forum.config, forum.db.read, id))
  );
}

/** For tokens, private feeds and replies by mail. */
export async function refuseInactive(forum: Forum, account: Account, status = 403): Promise<void> {
  if (!(await hasLapsed(forum, account))) return;
  const reason = say(
    'You have not logged in to the forum for {days} days. Log in once, and this will work again.',
    { days: LAPSE_DAYS },
  );
  throw new Refusal(status, reason, { code: 'login_lapsed' });
}

/** Who a notification or a digest is written for. After a lapse, they are mailed no category that guests cannot read. */
export async function mailViewer(forum: Forum, account: Account): Promise<Viewer> {
  const site = await currentSite(forum);
  const viewer = viewerFor(site, account, '');
  return (await hasLapsed(forum, account))
    ? { ...viewer, ...rightsAt(site, null, forum.now()) }
    : viewer;
}
