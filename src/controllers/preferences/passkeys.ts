import { say } from '../../base/message.js';
import { found } from '../../base/refusal.js';
import { parse } from '../../models/forms/fields.js';
import {
  addPasskey,
  creationOptions,
  credentialForm,
  listPasskeys,
  nameForm,
  removePasskey,
  renamePasskey,
} from '../../models/logins/passkeys.js';
import type { Controller } from '../../web/context.js';
import { idOf } from '../../web/params.js';
import { page, redirect } from '../../web/results.js';

const HERE = '/preferences/passkeys';

export const index: Controller = async ({ forum, site, viewer }) => {
  const passkeys = await listPasskeys(forum, viewer);
  return page('preferences/passkeys', {
    passkeys,
    options: creationOptions(forum, site, viewer, passkeys),
  });
};

export const create: Controller = async ({ forum, viewer, body }) => {
  await addPasskey(
    forum,
    viewer,
    parse(nameForm, body).name,
    parse(credentialForm, body).credential,
  );
  return redirect(HERE, say('The passkey has been added.'));
};

export const edit: Controller = async (context) => {
  const passkeys = await listPasskeys(context.forum, context.viewer);
  return page('preferences/passkey', {
    passkey: found(passkeys.find(({ id }) => id === idOf(context))),
  });
};

export const update: Controller = async (context) => {
  await renamePasskey(context.forum, context.viewer, idOf(context), parse(nameForm, context.body));
  return redirect(HERE, say('The passkey has been renamed.'));
};

export const remove: Controller = async (context) => {
  await removePasskey(context.forum, context.viewer, idOf(context));
  return redirect(HERE, say('The passkey has been removed.'));
};
