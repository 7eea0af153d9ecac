// Linking an account to an entry of the directory, whatever address that has.

import { z } from 'zod';
import { say } from '../../base/message.js';
import { found, invalid } from '../../base/refusal.js';
import { linkIdentity } from '../../models/accounts/identities.js';
import { parse, required } from '../../models/forms/fields.js';
import { consumeRateLimitUpFront } from '../../models/rate-limits.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

const form = z.object({ username: required, password: required });

export const edit: Controller = ({ forum }) =>
  page('preferences/directory', { name: found(forum.config.ldap).name });

export const update: Controller = async (context) => {
  const { forum, viewer, body } = context;
  const ldap = found(forum.config.ldap);
  const typed = parse(form, body);
  await consumeRateLimitUpFront(forum, viewer, 'changingPassword');
  const { checkDirectoryPassword } = await import('../../auth/ldap/passwords.js');
  const claims = await checkDirectoryPassword(context, ldap, typed);
  if (!claims) throw invalid({ password: say('That user name or password is not right.') });
  await linkIdentity(forum, viewer, claims);
  return redirect(
    '/preferences/security',
    say('You can now log in with {name}.', { name: say(ldap.name) }),
  );
};
