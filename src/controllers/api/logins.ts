import { z } from 'zod';
import * as gate from '../../auth/api-gate.js';
import { blankOr, required } from '../../models/core/fields.js';
import { codeForm } from '../../models/logins/codes.js';
import { operation } from '../../web/api/endpoint.js';

const tokens = z
  .object({
    accessToken: z.string(),
    refreshToken: z.string(),
    expiresIn: z.int().describe('Seconds.'),
  })
  .meta({ id: 'Tokens' });

const credentials = z.object({
  username: required.describe('An e-mail address or a handle.'),
  password: required,
  code: blankOr(codeForm.shape.code).describe('The second factor, or a recovery code.'),
});

export const create = operation(
  {
    name: 'logIn',
    summary: 'Log in with a password',
    input: credentials,
    answer: tokens,
    anonymous: true,
  },
  (context, { username, code }) => gate.logInByJson(context, username, code),
);

export const refresh = operation(
  {
    name: 'refresh',
    summary: 'Exchange a refresh token for new tokens',
    input: z.object({ refreshToken: required }),
    answer: tokens,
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
