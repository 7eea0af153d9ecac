import { admit } from '../../auth/gate.js';
import { say } from '../../message.js';
import { parse } from '../../models/fields.js';
import { register, registrationForm } from '../../models/members/registration.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/replies.js';
import { destination } from './logins.js';

export const show: Controller = (context) =>
  context.viewer.member && context.request.method === 'GET'
    ? redirect(destination(context))
    : page('accounts/register', { next: destination(context) });

export const create: Controller = async (context) => {
  const account = parse(registrationForm, context.body);
  const { id, pending } = await register(context.forum, context.viewer, account);
  if (pending)
    return redirect(
      '/login',
      say('Thank you. You can log in once the staff have approved your account.'),
    );
  await admit(context, id, 'password');
  return redirect(destination(context), say('Welcome, {name}.', { name: account.displayName }));
};
