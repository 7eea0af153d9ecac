import { expect, test } from 'vitest';
import { startForum } from '../support/forum.js';
import { startProvider, viaProvider } from '../support/provider.js';

const BOTH = ['client_secret_basic', 'client_secret_post'];
const AWKWARD = 'a b+c%2Dd:e/f=';

test.each([
  [
    'decodes nothing, as Google',
    { clientId: '12-ab.apps.googleusercontent.com', secret: 'GOCSPX-a_b', decodesBasic: false },
  ],
  ['decodes nothing, as GitLab', { clientId: '0a1b', secret: 'gloas-0a1b', decodesBasic: false }],
  ['decodes nothing, with a tilde in the secret', { secret: 'a8Q~b.c', decodesBasic: false }],
  [
    'decodes nothing, with a secret that Basic must encode',
    { secret: AWKWARD, decodesBasic: false, methods: BOTH },
  ],
  ['takes only Basic, and decodes it', { clientId: 'urn:stoa forum', secret: AWKWARD }],
  ['takes the secret only in the form', { secret: AWKWARD, methods: ['client_secret_post'] }],
])('a member logs in through a provider that %s', async (_, options) => {
  const { guest } = await startForum((await startProvider(options)).env);
  await viaProvider(guest, 'eve');
  expect(await guest.name()).toBe('eve from afar');
});

test('a wrong client secret logs nobody in, and the log names the setting', async () => {
  const { env } = await startProvider({ methods: BOTH });
  const { guest, logs } = await startForum({ ...env, OIDC_CLIENT_SECRET: 'mistyped' });
  expect((await viaProvider(guest, 'eve')).status).toBe(503);
  expect(JSON.stringify(logs)).toContain('check OIDC_CLIENT_ID and OIDC_CLIENT_SECRET');
});
