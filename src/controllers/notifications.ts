import { findSubscriber, unsubscribe, type Subscription } from '../mail/outbox/subscriptions.js';
import { markAllReadForm } from '../models/following/read-marks.js';
import { anyText, parse } from '../models/forms/fields.js';
import { headlineOf, listNotifications } from '../models/notifications/inbox.js';
import { listeningForm, prepareListener } from '../models/notifications/listening.js';
import { startListening } from '../models/notifications/live.js';
import { markNotificationsRead } from '../models/notifications/reading.js';
import type { Controller, Fields } from '../web/context.js';
import { createResponse } from '../web/responses.js';
import { page, redirect } from '../web/results.js';

export const index: Controller = async ({ forum, viewer, pageNumber }) =>
  page('notifications/index', {
    notifications: await listNotifications(forum, viewer, pageNumber),
    headlineOf,
  });

export const events: Controller = async ({ forum, viewer, query }) => {
  // This tells a page whose session has ended to stop asking.
  if (!viewer.member) return { kind: 'prepared', prepared: createResponse(204, {}) };
  const listener = await prepareListener(forum, viewer, parse(listeningForm, query));
  return { kind: 'events', begin: (stream) => startListening(forum, { ...listener, stream }) };
};

export const clear: Controller = async ({ forum, viewer, body }) => {
  await markNotificationsRead(forum, viewer, undefined, parse(markAllReadForm, body).listedAt);
  return redirect('/notifications');
};

const subscriptionIn = ({ from }: Fields): Subscription =>
  from === 'digest' ? from : 'notifications';

/** Only shows a button, since mail scanners open links too. */
export const confirmEnd: Controller = async ({ forum, query }) => {
  const key = anyText.parse(query.key);
  const { digest, mailLevel } = await findSubscriber(forum, key);
  const isDigest = subscriptionIn(query) === 'digest';
  return page('notifications/unsubscribe', {
    key,
    isDigest,
    isOff: (isDigest ? digest : mailLevel) === 'none',
  });
};

/** RFC 8058 forbids a redirect here. */
export const end: Controller = async (context) => {
  await unsubscribe(context.forum, anyText.parse(context.query.key), subscriptionIn(context.query));
  return confirmEnd(context);
};
