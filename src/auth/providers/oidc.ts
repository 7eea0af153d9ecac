import type { ClientAuth } from 'openid-client';
import * as client from 'openid-client';
import { z } from 'zod';
import { describeError } from '../../base/errors.js';
import { digest, randomToken } from '../../base/digest.js';
import { found } from '../../base/refusal.js';
import { SECOND } from '../../base/time.js';
import type { OidcProvider } from '../../config/providers.js';
import type { Forum } from '../../models/forum.js';
import { REMEMBERED_FOR } from '../../models/logins/devices.js';
import { hasGroupRoles } from '../../models/roles/mapped-roles.js';
import { callbackUrl, isRecent, type Protocol } from './protocol.js';

/**
 * OAuth has both parts of Basic form-encoded, but Google and GitLab do not decode them. So this leaves
 * `- _ . ~` as they are, unlike the library: those mean the same whether they are decoded or not.
 */
function clientSecretBasic(secret: string): ClientAuth {
  const encode = (text: string) => encodeURIComponent(text).replaceAll('%20', '+');
  return (_server, client, _body, headers) =>
    headers.set('Authorization', `Basic ${btoa(`${encode(client.client_id)}:${encode(secret)}`)}`);
}

const text = z.string().optional().catch(undefined);
const profile = z.object({
  name: text,
  given_name: text,
  family_name: text,
  preferred_username: text,
  email: text,
  // Some providers send it as a string.
  email_verified: z
    .unknown()
    .transform((value) => value === true || value === 'true')
    .optional(),
});
/** Only these: the rest of such an error can hold tokens. */
const failure = z.object({ code: text, error: text, error_description: text }).catch({});

/** The best that is more than an address. */
function nameOf(person: Partial<z.infer<typeof profile>>): string {
  const inParts = [person.given_name, person.family_name].join(' ').trim();
  const names = [person.name, inParts, person.preferred_username];
  return names.find((name) => name && !/^[^\s@]+@\S+$/.test(name)) ?? '';
}

/** Asked afresh each time, so that a provider that is down is noticed before anyone is sent there. */
function discover(
  forum: Forum,
  { issuer, clientId, clientSecret, prefix }: OidcProvider,
  withSecret = clientSecretBasic,
): Promise<client.Configuration> {
  const authentication = clientSecret ? withSecret(clientSecret) : client.None();
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Flagged to stand out. The settings allow http on loopback only.
  const execute = issuer.startsWith('http:') ? [client.allowInsecureRequests] : [];
  return client
    .discovery(new URL(issuer), clientId, undefined, authentication, {
      // Without this, the library takes an ID token on the strength of TLS and skips its signature.
      execute: [...execute, client.enableNonRepudiationChecks],
      timeout: forum.timeoutMs / SECOND,
    })
    .catch((cause: unknown) => {
      throw new Error(`${prefix}ISSUER does not lead to an OpenID provider of that name`, {
        cause,
      });
    });
}

function isClientRefused(cause: unknown): boolean {
  const { code, error } = failure.parse(cause);
  return (
    error === 'invalid_client' ||
    error === 'unauthorized_client' ||
    code === 'OAUTH_WWW_AUTHENTICATE_CHALLENGE'
  );
}

/** Discovery does not say which method this client is registered for, or whether Basic is decoded. */
async function asClient<T>(
  forum: Forum,
  provider: OidcProvider,
  ask: (config: client.Configuration) => Promise<T>,
): Promise<[T, client.Configuration]> {
  const config = await discover(forum, provider);
  const methods = config.serverMetadata().token_endpoint_auth_methods_supported;
  try {
    const response = await ask(config).catch(async (cause: unknown) => {
      if (!isClientRefused(cause) || !methods?.includes('client_secret_post')) throw cause;
      return ask(await discover(forum, provider, client.ClientSecretPost));
    });
    return [response, config];
  } catch (cause) {
    const { prefix } = provider;
    const { error, error_description } = failure.parse(cause);
    throw new Error(
      isClientRefused(cause)
        ? `The provider refuses the forum; check ${prefix}CLIENT_ID and ${prefix}CLIENT_SECRET`
        : `The provider’s answer was refused: ${error_description ?? error ?? 'invalid'}`,
      { cause },
    );
  }
}

const names = z.union([z.array(z.string()), z.string().transform((name) => [name])]);
const object = z.record(z.string(), z.unknown());

/** A dot in the claim's name can lead into an object, as in Keycloak's `realm_access.roles`. */
function groupsIn(claims: Record<string, unknown>, claim: string): string[] | undefined {
  const nested = claim
    .split('.')
    .reduce<unknown>((value, key) => object.safeParse(value).data?.[key], claims);
  return names.safeParse(claims[claim] ?? nested).data;
}

/** An address and the word on it come from the same response, lest one vouch for another address. */
async function profileOf(
  forum: Forum,
  { key, groupsClaim }: OidcProvider,
  claims: client.IDToken,
  askUserinfo?: () => Promise<client.UserInfoResponse>,
): Promise<z.infer<typeof profile> & { groups?: string[] }> {
  const inToken = { ...profile.parse(claims), groups: groupsIn(claims, groupsClaim) };
  const lacksGroups = !inToken.groups && (await hasGroupRoles(forum, key));
  const isComplete = inToken.email !== undefined && inToken.email_verified !== undefined;
  if ((isComplete && !lacksGroups) || !askUserinfo) return inToken;
  try {
    const response = await askUserinfo();
    const asked = profile.parse(response);
    const { email, email_verified } = asked.email && !isComplete ? asked : inToken;
    return {
      ...inToken,
      ...asked,
      email,
      email_verified,
      groups: inToken.groups ?? groupsIn(response, groupsClaim),
    };
  } catch (cause) {
    // The member can confirm the address here instead, but would lose their roles.
    if (!inToken.email || lacksGroups) throw cause;
    forum.log.warn({ cause: describeError(cause) }, 'the provider’s userinfo failed');
    return inToken;
  }
}

/** Google cannot be made to ask for the password again. */
function promptOf({ issuer }: OidcProvider): string {
  return new URL(issuer).host === 'accounts.google.com' ? 'select_account' : 'login';
}

export function oidc(forum: Forum, provider: OidcProvider): Protocol {
  const callback = callbackUrl(forum, provider);
  return {
    async begin({ state, nonce, verifier, insists }) {
      return client.buildAuthorizationUrl(await discover(forum, provider), {
        redirect_uri: callback,
        scope: provider.scopes,
        state,
        nonce,
        code_challenge: digest(verifier),
        code_challenge_method: 'S256',
        // This also makes the provider say when the person last proved who they are.
        max_age: String(insists ? 0 : REMEMBERED_FOR / SECOND),
        ...(insists && { prompt: promptOf(provider) }),
      }).href;
    },

    async finish(handshake, response) {
      const [tokens, config] = await asClient(forum, provider, (via) =>
        client.authorizationCodeGrant(via, new URL(`${callback}?${response.toString()}`), {
          expectedState: handshake.state,
          expectedNonce: handshake.nonce,
          pkceCodeVerifier: handshake.verifier,
          idTokenExpected: true,
        }),
      );
      const claims = found(tokens.claims());
      const askUserinfo = config.serverMetadata().userinfo_endpoint
        ? () => client.fetchUserInfo(config, tokens.access_token, claims.sub)
        : undefined;
      const person = await profileOf(forum, provider, claims, askUserinfo);
      return {
        issuer: claims.iss,
        subject: claims.sub,
        name: nameOf(person),
        isRecent: isRecent(forum, handshake, claims.auth_time && claims.auth_time * SECOND),
        groups: person.groups ?? [],
        email: person.email,
        isEmailVerified: person.email_verified === true,
      };
    },

    /** A provider that gets as far as refusing a made-up code has accepted the client. */
    async probe() {
      const grant = { code: randomToken(), redirect_uri: callback, code_verifier: randomToken() };
      await asClient(forum, provider, (via) =>
        client.genericGrantRequest(via, 'authorization_code', grant).catch((cause: unknown) => {
          if (isClientRefused(cause) || !failure.parse(cause).error) throw cause;
        }),
      );
      return `${provider.issuer} accepts the forum. Its redirect address must be ${callback}.`;
    },
  };
}
