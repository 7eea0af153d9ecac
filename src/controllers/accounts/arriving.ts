// Logging in someone who has just made their account, or has used a link that was sent for it.

import { arrivalOf } from '../../auth/arrival.js';
import { admit } from '../../auth/gate.js';
import { mayUseOwnLogin } from '../../auth/own-logins.js';
import { say, type Message } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import type { Registered } from '../../models/accounts/registration.js';
import type { Context } from '../../web/context.js';
import { formState } from '../../web/forms.js';
import { loginPath } from '../../web/paths.js';
import { page, redirect, type ControllerResult } from '../../web/results.js';

/** The link is spent even if the gate refuses them, so the login page then tells both things. */
export async function arrive(
  context: Context,
  id: number,
  next: string,
  notice: Message,
): Promise<ControllerResult> {
  if (!(await mayUseOwnLogin(context, id))) return redirect(loginPath(next), notice);
  try {
    return { ...(await admit(context, id, { ...arrivalOf(context, 'password'), next })), notice };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const form = formState({}, error);
    return { ...page('accounts/login', { next, notice, form }), status: error.status };
  }
}

export async function welcome(
  context: Context,
  { id, displayName: name, next, hasPassword, pending }: Registered,
): Promise<ControllerResult> {
  if (pending)
    return redirect(
      loginPath(next),
      say('Thank you. You can log in once the staff have approved your account.'),
    );
  const notice = hasPassword
    ? say('Welcome, {name}.', { name })
    : say(
        'Welcome, {name}. You have no password yet. You can set one under Preferences, Security.',
        { name },
      );
  return arrive(context, id, next, notice);
}
