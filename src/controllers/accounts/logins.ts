import { z } from 'zod';
import { admit, leave } from '../../auth/gate.js';
import { identify } from '../../auth/passport.js';
import { say } from '../../message.js';
import { parse, required } from '../../models/fields.js';
import { named } from '../../models/members/accounts.js';
import { recordFailure } from '../../models/members/logins.js';
import { Refusal } from '../../refusal.js';
import type { Context, Controller } from '../../web/context.js';
import { localPath } from '../../web/paths.js';
import { page, redirect } from '../../web/replies.js';

const loginForm = z.object({ username: required, password: required });

/** The page that the visitor was on their way to. */
export function destination({ body, query, request }: Context): string {
  return localPath(body.next ?? query.next ?? request.session.draft?.path);
}

export const show: Controller = (context) =>
  context.viewer.member && context.request.method === 'GET'
    ? redirect(destination(context))
    : page('accounts/login', { next: destination(context) });

export const create: Controller = async (context) => {
  const { username } = parse(loginForm, context.body);
  const memberId = await identify(context, 'local');
  if (!memberId) {
    await recordFailure(context.forum, context.viewer, named(username), 'password');
    throw new Refusal(422, say('That e-mail address, handle or password is not right.'));
  }
  await admit(context, memberId, 'password');
  return redirect(destination(context));
};

export const confirmEnd: Controller = () => page('accounts/logout');

export const end: Controller = async (context) => {
  await leave(context);
  return redirect('/', say('You have been logged out.'));
};
