import { say } from '../../base/message.js';
import { parse } from '../../models/forms/fields.js';
import { publicUrl } from '../../models/forum.js';
import {
  addPersonalToken,
  listPersonalTokens,
  revokePersonalToken,
  tokenForm,
} from '../../models/logins/personal-tokens.js';
import { API_ROOT } from '../../web/api/endpoint.js';
import type { Controller } from '../../web/context.js';
import { flashOf } from '../../web/flash.js';
import { page, redirect } from '../../web/results.js';

const HERE = '/preferences/tokens';

export const index: Controller = async (context) =>
  page('preferences/tokens', {
    tokens: await listPersonalTokens(context.forum, context.viewer),
    made: flashOf(context).secret,
    apiUrl: publicUrl(context.forum, API_ROOT),
  });

export const compose: Controller = () => page('preferences/new-token');

export const create: Controller = async ({ forum, viewer, body }) => {
  const token = await addPersonalToken(forum, viewer, parse(tokenForm, body));
  return redirect(HERE, say('Copy your token now. It will not be shown again.'), token);
};

export const revoke: Controller = async ({ forum, viewer, pathId }) => {
  await revokePersonalToken(forum, viewer, pathId());
  return redirect(HERE, say('The token has been revoked.'));
};
