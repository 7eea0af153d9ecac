import { admit } from '../../auth/gate.js';
import { say } from '../../message.js';
import { parse } from '../../models/fields.js';
import { newAccount } from '../../models/members/creation.js';
import { register } from '../../models/members/registration.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/replies.js';
import { destination } from './logins.js';

export const show: Controller = (context) =>
  context.viewer.member && context.request.method === 'GET'
    ? redirect(destination(context))
    : page('accounts/register', { next: destination(context) });

export const create: Controller = async (context) => {
  const account = parse(newAccount, context.body);
  await admit(context, await register(context.forum, account));
  return redirect(destination(context), say('Welcome, {name}.', { name: account.displayName }));
};
