import { say } from '../../base/message.js';
import {
  addressForm,
  cancelAddressChange,
  changeAddress,
  resendConfirmation,
} from '../../models/accounts/addresses.js';
import { parse } from '../../models/forms/fields.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';
import { linkSentNotice } from '../accounts/sending.js';

const HOME = '/preferences/security';

export const edit: Controller = () => page('preferences/address');

export const update: Controller = async ({ forum, viewer, body }) => {
  const { email } = parse(addressForm, body);
  await changeAddress(forum, viewer, { email });
  return redirect(
    HOME,
    forum.config.mail
      ? await linkSentNotice(forum, email)
      : say('Your e-mail address has been saved.'),
  );
};

export const resend: Controller = async ({ forum, viewer }) =>
  redirect(HOME, await linkSentNotice(forum, await resendConfirmation(forum, viewer)));

export const cancel: Controller = async ({ forum, viewer }) => {
  await cancelAddressChange(forum, viewer);
  return redirect(HOME, say('Your e-mail address stays as it is.'));
};
