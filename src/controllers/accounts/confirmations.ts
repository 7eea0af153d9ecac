import { say } from '../../base/message.js';
import {
  confirmAddress,
  confirmationForm,
  findConfirmation,
} from '../../models/accounts/confirmation.js';
import { confirmRegistration, findRegistration } from '../../models/accounts/registration.js';
import { anyText, parse } from '../../models/forms/fields.js';
import { hasPassword } from '../../models/passwords/checking.js';
import type { Controller } from '../../web/context.js';
import { redirect, secretPage } from '../../web/results.js';
import { arrive, welcome } from './arriving.js';

export const show: Controller = async ({ forum, viewer, request, query, body }) => {
  const token = anyText.parse(body.token ?? query.token);
  const registration = await findRegistration(forum, token, request.session.registrationTicket);
  if (registration)
    return secretPage('accounts/confirm-registration', {
      registration,
      token,
      next: registration.next,
    });
  const confirmation = await findConfirmation(forum, viewer, token);
  return secretPage('accounts/confirm', {
    ...confirmation,
    token,
    hasPassword: await hasPassword(forum, confirmation.account.id),
    next: '/',
  });
};

export const create: Controller = async (context) => {
  const { forum, viewer, request, body } = context;
  const input = parse(confirmationForm, body);
  const registration = await findRegistration(
    forum,
    input.token,
    request.session.registrationTicket,
  );
  if (registration)
    return welcome(context, await confirmRegistration(forum, viewer, registration, input));
  const id = await confirmAddress(forum, viewer, input);
  const notice = say('Your e-mail address is confirmed.');
  return id === viewer.member?.id ? redirect('/', notice) : arrive(context, id, '/', notice);
};
