import { say } from '../../message.js';
import { anyText } from '../../models/fields.js';
import { findLink } from '../../models/logins/tokens.js';
import { confirmAddress } from '../../models/members/addresses.js';
import type { Controller } from '../../web/context.js';
import { redirect, secretPage } from '../../web/replies.js';

export const show: Controller = async ({ forum, query, body }) => {
  const token = anyText.parse(body.token ?? query.token);
  const { recipient } = await findLink(forum, forum.db.read, 'address', token);
  return secretPage('accounts/confirm', { token, recipient, next: '/' });
};

export const create: Controller = async ({ forum, viewer, body }) => {
  await confirmAddress(forum, viewer, anyText.parse(body.token));
  return redirect('/', say('Your e-mail address is confirmed.'));
};
