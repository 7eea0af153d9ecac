import { say } from '../../base/message.js';
import { found } from '../../base/refusal.js';
import { parse } from '../../models/forms/fields.js';
import { codeForm } from '../../models/logins/codes.js';
import { confirmPhone, offerPhone, phoneForm, removePhone } from '../../models/logins/phones.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

export const edit: Controller = ({ forum, request }) => {
  found(forum.config.sms);
  return page('preferences/phone', { awaitsCode: request.session.phoneTicket !== undefined });
};

export const offer: Controller = async ({ forum, viewer, body, request }) => {
  request.session.phoneTicket = await offerPhone(forum, viewer, parse(phoneForm, body));
  return redirect('/preferences/phone', say('A code is on its way to your phone.'));
};

export const confirm: Controller = async ({ forum, viewer, body, request }) => {
  await confirmPhone(forum, viewer, request.session.phoneTicket ?? '', parse(codeForm, body).code);
  delete request.session.phoneTicket;
  return redirect('/preferences/security', say('Your phone number is confirmed.'));
};

export const remove: Controller = async ({ forum, viewer }) => {
  await removePhone(forum, viewer);
  return redirect('/preferences/security', say('Your phone number has been removed.'));
};
