import { z } from 'zod';
import * as gate from '../../auth/api-gate.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { blankOr, parse, required } from '../../models/forms/fields.js';
import { codeForm, recipientForm, requestLoginCode } from '../../models/logins/codes.js';
import { demandOwnLogins } from '../../models/logins/own-logins.js';
import { operation } from '../../web/api/endpoint.js';

const tokens = z
  .object({
    accessToken: z.string(),
    refreshToken: z.string(),
    expiresIn: z.int().describe('Seconds.'),
  })
  .meta({ id: 'Tokens' });

const byPassword = z.object({ username: required, password: required });

const credentials = z.object({
  username: required.optional().describe('An e-mail address or a handle.'),
  password: required.optional(),
  ticket: blankOr(required).describe('From `/login/code`, in place of a name and a password.'),
  code: blankOr(codeForm.shape.code).describe(
    'With a ticket, the code that was sent. With a password, the same as `secondFactor`.',
  ),
  secondFactor: blankOr(codeForm.shape.code).describe(
    'The code of an authenticator app, or a recovery code.',
  ),
});

export const create = operation(
  {
    name: 'logIn',
    summary: 'Log in with a password, or with a code that was sent',
    input: credentials,
    response: tokens,
    anonymous: true,
  },
  (context, { ticket, code, secondFactor, ...typed }) =>
    ticket
      ? gate.logInByCode(context, ticket, secondFactor)
      : gate.logInByPassword(context, parse(byPassword, typed).username, secondFactor ?? code),
);

export const requestCode = operation(
  {
    name: 'requestLoginCode',
    summary: 'Send a login code to an e-mail address or a phone number, if a member has it',
    input: recipientForm,
    response: z.object({ ticket: z.string().describe('Send it to `/login` with the code.') }),
    anonymous: true,
  },
  ({ forum, site, viewer }, { recipient }) => {
    if (!forum.config.mail && !forum.config.sms)
      throw new Refusal(404, say('This forum sends no codes.'));
    demandOwnLogins(forum.config, site.settings);
    return requestLoginCode(forum, viewer, recipient, []);
  },
);

export const refresh = operation(
  {
    name: 'refresh',
    summary: 'Exchange a refresh token for new tokens',
    input: z.object({ refreshToken: required }),
    response: tokens,
    anonymous: true,
  },
  (context, { refreshToken }) => gate.refresh(context, refreshToken),
);

export const end = operation(
  {
    name: 'logOut',
    summary: 'End the login of this access token, or of a refresh token',
    input: z.object({ refreshToken: blankOr(required) }),
    anonymous: 'optionally',
  },
  (context, { refreshToken }) => gate.logOutByToken(context, refreshToken),
);
