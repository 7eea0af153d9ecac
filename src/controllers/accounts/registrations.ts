import { arrivalOf, destination } from '../../auth/arrival.js';
import { admit } from '../../auth/gate.js';
import { say } from '../../base/message.js';
import { register, registrationForm } from '../../models/accounts/registration.js';
import { parse } from '../../models/core/fields.js';
import { newCaptcha } from '../../models/logins/captcha.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/replies.js';

export const show: Controller = (context) => {
  const { forum, site, viewer, request } = context;
  if (viewer.member && request.method === 'GET') return redirect(destination(context));
  return page('accounts/register', {
    next: destination(context),
    challenge: site.settings.registrationCaptcha && newCaptcha(forum, viewer),
  });
};

export const create: Controller = async (context) => {
  const account = parse(registrationForm, context.body);
  const { id, pending } = await register(context.forum, context.viewer, account);
  if (pending) {
    context.request.session.registeredId = id;
    return redirect(
      '/login',
      say('Thank you. You can log in once the staff have approved your account.'),
    );
  }
  return {
    ...(await admit(context, id, arrivalOf(context, 'password'))),
    notice: say('Welcome, {name}.', { name: account.displayName }),
  };
};
