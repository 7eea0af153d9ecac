// GitHub has OAuth 2 without OpenID Connect, so its API says who has logged in.

import { z } from 'zod';
import { digest, randomToken } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import type { GitHubProvider } from '../../config/providers.js';
import type { Forum } from '../../models/forum.js';
import { issuerFor } from '../../models/logins/identity-sources.js';
import { hasGroupRoles } from '../../models/roles/mapped-roles.js';
import { callbackUrl, isRecent, type Protocol } from './protocol.js';

const CHECK_CLIENT = 'GitHub refuses the forum; check GITHUB_CLIENT_ID and GITHUB_CLIENT_SECRET';

const grant = z.object({ access_token: z.string().optional(), error: z.string().optional() });
const user = z.object({ id: z.int(), login: z.string(), name: z.string().nullish() });
const addresses = z.array(
  z.object({ email: z.string(), primary: z.boolean(), verified: z.boolean() }),
);

const organisation = z.object({ login: z.string() });
const organisations = z.array(organisation.transform(({ login }) => login));
const teams = z.array(
  z
    .object({ slug: z.string(), organization: organisation })
    .transform(({ slug, organization }) => `${organization.login}/${slug}`),
);
const PER_PAGE = 100;

/** Enterprise Server keeps its API on its own host. */
function apiOf({ url }: GitHubProvider): string {
  const isHosted = /^https:\/\/(github\.com|[^.]+\.ghe\.com)$/.test(url);
  return isHosted ? url.replace('//', '//api.') : `${url}/api/v3`;
}

export function gitHub(forum: Forum, provider: GitHubProvider): Protocol {
  const client = { client_id: provider.clientId, redirect_uri: callbackUrl(forum, provider) };

  function call(url: string, { headers, body }: { headers?: object; body?: URLSearchParams }) {
    return fetch(url, {
      method: body ? 'POST' : 'GET',
      body,
      headers: { Accept: 'application/json', 'User-Agent': 'Stoa', ...headers },
      redirect: 'error',
      signal: AbortSignal.timeout(forum.timeoutMs),
    }).catch((cause: unknown) => {
      throw new Error(`${new URL(url).origin} does not answer`, { cause });
    });
  }

  /** A refusal comes with status 200, or with 404 for an unknown client. */
  async function redeem(code: string, verifier: string): Promise<z.infer<typeof grant>> {
    const secrets = { client_secret: provider.clientSecret, code, code_verifier: verifier };
    const response = await call(`${provider.url}/login/oauth/access_token`, {
      body: new URLSearchParams({ ...client, ...secrets }),
    });
    if (response.status === 404) throw new Error(CHECK_CLIENT);
    if (!response.ok) throw new Error(`GitHub answers with status ${response.status}`);
    const granted = grant.parse(await response.json());
    if (granted.error === 'incorrect_client_credentials') throw new Error(CHECK_CLIENT);
    if (granted.error === 'redirect_uri_mismatch')
      throw new Error(`The app’s callback URL at GitHub must be ${client.redirect_uri}`);
    return granted;
  }

  async function read<T>(token: string, path: string, schema: z.ZodType<T>): Promise<T> {
    const response = await call(apiOf(provider) + path, {
      headers: { Authorization: `Bearer ${token}` },
    });
    if (!response.ok) throw new Error(`GitHub answers ${path} with status ${response.status}`);
    return schema.parse(await response.json());
  }

  async function readAll(
    token: string,
    path: string,
    schema: z.ZodType<string[]>,
  ): Promise<string[]> {
    const names: string[] = [];
    for (
      let page = 1;
      names.length === (page - 1) * PER_PAGE && names.length < LIMITS.groups;
      page++
    )
      names.push(...(await read(token, `${path}?per_page=${PER_PAGE}&page=${page}`, schema)));
    return names;
  }

  async function groupsOf(token: string): Promise<string[]> {
    if (!(await hasGroupRoles(forum, provider.key))) return [];
    return [
      ...(await readAll(token, '/user/orgs', organisations)),
      ...(await readAll(token, '/user/teams', teams)),
    ];
  }

  return {
    async begin({ state, verifier, insists }) {
      const query = new URLSearchParams({
        ...client,
        scope: (await hasGroupRoles(forum, provider.key)) ? 'user:email read:org' : 'user:email',
        state,
        code_challenge: digest(verifier),
        code_challenge_method: 'S256',
        // The most that GitHub offers: it cannot be made to ask for the password.
        ...(insists && { prompt: 'select_account' }),
      });
      return `${provider.url}/login/oauth/authorize?${query.toString()}`;
    },

    async finish(handshake, response) {
      const refusal = response.get('error');
      const { access_token: token, error = refusal } = refusal
        ? {}
        : await redeem(response.get('code') ?? '', handshake.verifier);
      if (error === 'unverified_user_email')
        throw forbidden(say('Verify your e-mail address at GitHub first, and then try again.'));
      if (!token) throw new Error(`GitHub says ${error ?? 'nothing'}`);
      const { id, login, name } = await read(token, '/user', user);
      // The address on the profile is whichever its owner chose to show.
      const email = (await read(token, '/user/emails?per_page=100', addresses)).find(
        ({ primary, verified }) => primary && verified,
      )?.email;
      return {
        issuer: issuerFor(provider, provider.url),
        // A login can be given up, and taken by someone else.
        subject: String(id),
        name: name ?? '',
        username: login,
        groups: await groupsOf(token),
        email,
        isEmailVerified: email !== undefined,
        isRecent: isRecent(forum, handshake),
      };
    },

    async probe() {
      await redeem(randomToken(), randomToken());
      return `GitHub accepts the forum. The app’s callback URL must be ${client.redirect_uri}.`;
    },
  };
}
