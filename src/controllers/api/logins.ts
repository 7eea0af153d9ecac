import { z } from 'zod';
import * as gate from '../../auth/api-gate.js';
import { say } from '../../message.js';
import { blankOr, required } from '../../models/fields.js';
import { codeForm } from '../../models/logins/codes.js';
import { logOut } from '../../models/logins/devices.js';
import { Refusal } from '../../refusal.js';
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
  { name: 'logOut', summary: 'End the login of this access token' },
  ({ forum, viewer }) => {
    if (!viewer.deviceId)
      throw new Refusal(
        409,
        say('Only an access token can log out. Revoke a personal token in your preferences.'),
      );
    return logOut(forum, viewer);
  },
);
