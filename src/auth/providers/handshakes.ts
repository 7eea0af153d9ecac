import { describeError } from '../../base/errors.js';
import { randomToken } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { found, Refusal } from '../../base/refusal.js';
import { FIRST_OIDC_KEY, type Provider } from '../../config/providers.js';
import type { Forum } from '../../models/forum.js';
import type { Claims } from '../../models/logins/identity-sources.js';
import type { Context } from '../../web/context.js';
import { type Handshake, type Protocol } from './protocol.js';

export function findProvider(forum: Forum, key: unknown = FIRST_OIDC_KEY): Provider {
  return found(forum.config.providers.find((provider) => provider.key === key));
}

/** On first use, as their libraries are large. */
export async function protocolOf(forum: Forum, provider: Provider): Promise<Protocol> {
  switch (provider.kind) {
    case 'oidc':
      return (await import('./oidc.js')).oidc(forum, provider);
    case 'saml':
      return (await import('./saml.js')).saml(forum, provider);
    case 'github':
      return (await import('./github.js')).gitHub(forum, provider);
  }
}

/** The owner's log has the cause. */
function notWorking(forum: Forum, { name }: { name: string }, cause: unknown): Refusal {
  forum.log.warn({ cause: describeError(cause) }, `logging in with ${name} failed`);
  return new Refusal(
    503,
    say('Logging in with {name} is not working just now. Try again later, or use another way.', {
      name: say(name),
    }),
  );
}

async function using<T>(
  forum: Forum,
  provider: Provider,
  step: (protocol: Protocol) => Promise<T>,
): Promise<T> {
  try {
    return await step(await protocolOf(forum, provider));
  } catch (cause) {
    throw cause instanceof Refusal ? cause : notWorking(forum, provider, cause);
  }
}

export async function beginHandshake(
  forum: Forum,
  provider: Provider,
  insists: boolean,
): Promise<{ address: string; handshake: Handshake }> {
  const [state, nonce, verifier] = [randomToken(), randomToken(), randomToken()];
  const handshake = { key: provider.key, state, nonce, verifier, insists };
  return { address: await using(forum, provider, (via) => via.begin(handshake)), handshake };
}

/** Reads the request with which the provider sent the browser back. */
export async function finishHandshake({ forum, params, request }: Context): Promise<Claims> {
  const provider = findProvider(forum, params.provider);
  const { handshake } = request.session;
  const response = new URL(request.url, forum.config.origin).searchParams;
  if (handshake?.key !== provider.key || response.get('state') !== handshake.state)
    throw new Refusal(
      400,
      say('That login was not started in this browser, or took too long. Please try again.'),
    );
  if (response.get('error') === 'access_denied')
    throw new Refusal(
      403,
      say('The login with {name} was cancelled.', { name: say(provider.name) }),
    );
  return using(forum, provider, (via) => via.finish(handshake, response));
}
