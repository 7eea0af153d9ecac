import { admit } from '../../auth/gate.js';
import { say } from '../../message.js';
import { parse } from '../../models/fields.js';
import { checkSetupToken, setUp, setupForm } from '../../models/site/setup.js';
import { found } from '../../refusal.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/replies.js';

export const show: Controller = async ({ forum, query, body }) => {
  const token = body.token ?? query.token;
  await checkSetupToken(forum, token);
  return page('accounts/setup', { token });
};

export const create: Controller = async (context) => {
  const { forum, body } = context;
  await checkSetupToken(forum, body.token);
  await admit(
    context,
    found(await setUp(forum, context.viewer, parse(setupForm, body))),
    'password',
  );
  return redirect('/', say('Your forum is ready.'));
};
