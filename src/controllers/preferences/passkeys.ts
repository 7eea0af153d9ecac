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

export const edit: Controller = async ({ forum, viewer, pathId }) => {
  const passkeys = await listPasskeys(forum, viewer);
  return page('preferences/passkey', {
    passkey: found(passkeys.find(({ id }) => id === pathId())),
  });
};

export const update: Controller = async ({ forum, viewer, pathId, body }) => {
  await renamePasskey(forum, viewer, pathId(), parse(nameForm, body));
  return redirect(HERE, say('The passkey has been renamed.'));
};

export const remove: Controller = async ({ forum, viewer, pathId }) => {
  await removePasskey(forum, viewer, pathId());
  return redirect(HERE, say('The passkey has been removed.'));
};
