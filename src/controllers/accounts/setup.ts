import { arrivalOf } from '../../auth/arrival.js';
import { admit } from '../../auth/gate.js';
import { say } from '../../base/message.js';
import { found } from '../../base/refusal.js';
import { parse } from '../../models/forms/fields.js';
import { checkSetupToken, setUp, setupForm } from '../../models/setup/first-admin.js';
import type { Controller } from '../../web/context.js';
import { page } from '../../web/results.js';

export const show: Controller = async ({ forum, query, body }) => {
  const token = body.token ?? query.token;
  await checkSetupToken(forum, token);
  return page('accounts/setup', { token });
};

export const create: Controller = async (context) => {
  const { forum, viewer, body } = context;
  await checkSetupToken(forum, body.token);
  const id = found(await setUp(forum, viewer, parse(setupForm, body)));
  return {
    ...(await admit(context, id, arrivalOf(context, 'password'))),
    notice: say('Your forum is ready.'),
  };
};
