import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Provider } from 'oidc-provider';
import { onTestFinished } from 'vitest';
import { freePort } from '../../scripts/free-port.js';

const LOGIN_PAGE = `<!doctype html><title>Provider</title><link rel="icon" href="data:,">
  <form method="post" action=""><label>Who <input name="who"></label><button>Sign in</button></form>`;

/** Encodes the credentials once more, so that the provider's decoding gives back just what was sent. */
function keepBasicLiteral(headers) {
  if (!headers.authorization?.startsWith('Basic ')) return;
  const [, ...credentials] = /^([^:]*):(.*)/.exec(atob(headers.authorization.slice(6)));
  headers.authorization = `Basic ${btoa(credentials.map(encodeURIComponent).join(':'))}`;
}

/**
 * A real OpenID provider on another loopback origin. Whoever types a name is that person, with the
 * address NAME@example.org, which is verified unless the name is `unverified`. No name means "cancel".
 *
 * `idToken` and `userinfo` give a person's claims in each. With `decodesBasic` off it takes Basic
 * credentials as they come, as Google and GitLab's Doorkeeper do. A further provider has a `word` for
 * its variables, and stands `beside` the first.
 */
export async function startProvider({
  word = '',
  name = 'Town ID',
  beside,
  clientId = 'stoa',
  secret = 'shared secret',
  methods = ['client_secret_basic'],
  decodesBasic = true,
  idToken = () => ({}),
  userinfo = (sub) => ({ email: `${sub}@example.org`, email_verified: sub !== 'unverified' }),
} = {}) {
  const [port, forumPort] = [await freePort(), beside?.env.SAME_PORT ?? (await freePort())];
  const issuer = `http://127.0.0.1:${port}`;
  const BASE_URL = `http://localhost:${forumPort}`;
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: clientId,
        client_secret: secret,
        token_endpoint_auth_method: methods[0],
        redirect_uris: [`${BASE_URL}/login/sso/${word && `${word.toLowerCase()}/`}callback`],
      },
    ],
    clientAuthMethods: methods,
    conformIdTokenClaims: false,
    pkce: { required: () => true },
    cookies: { keys: ['test'] },
    features: { devInteractions: { enabled: false } },
    ttl: { Interaction: 600, Session: 600, Grant: 600, AccessToken: 600, IdToken: 600 },
    claims: {
      email: ['email', 'email_verified'],
      profile: ['name', 'given_name', 'family_name', 'preferred_username', 'groups'],
    },
    findAccount: (_context, sub) => ({
      accountId: sub,
      claims: (use) => ({
        sub,
        name: `${sub} from afar`,
        ...(use === 'id_token' ? idToken : userinfo)(sub),
      }),
    }),
  });

  async function interact(request, response) {
    if (request.method === 'GET')
      return response.setHeader('Content-Type', 'text/html').end(LOGIN_PAGE);
    const accountId = new URLSearchParams(await text(request)).get('who');
    if (!accountId)
      return provider.interactionFinished(request, response, { error: 'access_denied' });
    const grant = new provider.Grant({ accountId, clientId });
    grant.addOIDCScope('openid email profile');
    await provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  }

  const state = { isSilent: false, hasUserinfo: true };
  const handle = provider.callback();
  const server = createServer((request, response) => {
    if (!decodesBasic) keepBasicLiteral(request.headers);
    if (request.url === '/me' && !state.hasUserinfo) response.writeHead(500).end();
    else if (!state.isSilent)
      (request.url.startsWith('/interaction') ? interact : handle)(request, response);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());

  const prefix = word ? `OIDC_${word}` : 'OIDC';
  const env = {
    ...beside?.env,
    SAME_PORT: String(forumPort),
    BASE_URL,
    [`${prefix}_ISSUER`]: issuer,
    [`${prefix}_CLIENT_ID`]: clientId,
    [`${prefix}_CLIENT_SECRET`]: secret,
    [`${prefix}_NAME`]: name,
  };
  return Object.assign(state, { env });
}

/** Presses a button that leads to the provider, and signs in there if it asks. */
export async function viaProvider(
  visitor,
  who,
  path = '/login?again=1',
  button = 'Log in with Town ID',
) {
  const page = await visitor.submit(path, button);
  return page.offers('Sign in') ? page.submit('Sign in', { who }) : page;
}
