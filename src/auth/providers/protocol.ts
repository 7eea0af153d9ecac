// What OpenID Connect, GitHub and SAML have in common: a trip to another site and back.

import { MINUTE } from '../../base/time.js';
import { FIRST_OIDC_KEY, type Provider } from '../../config/providers.js';
import { publicUrl, type Forum } from '../../models/forum.js';
import type { Claims } from '../../models/logins/identity-sources.js';

/** The secrets of one trip, which wait in the session. */
export interface Handshake {
  /** The provider's. */
  key: string;
  state: string;
  nonce: string;
  verifier: string;
  /** Whether the provider was told to ask again, even if it knows the person already. */
  insists: boolean;
}

/** Each is made for one forum and provider. What they throw is worded for the owner, and holds no secret. */
export interface Protocol {
  /** Where to send the browser. */
  begin(handshake: Handshake): Promise<string>;
  /** `response` is the query with which it came back. */
  finish(handshake: Handshake, response: URLSearchParams): Promise<Claims>;
  /** Checks all that can be checked without anyone logging in, and says what it found. */
  probe(): Promise<string>;
}

/** One for each provider, so that none can pass off another's response as its own. */
export function callbackPath({ key }: Provider): string {
  return key === FIRST_OIDC_KEY ? '/login/sso/callback' : `/login/sso/${key}/callback`;
}

/** The forum's metadata, whose address is also its name, and where a provider posts its responses. */
export const SAML_PATHS = { metadata: '/login/saml/metadata', consumer: '/login/saml/acs' };

export function callbackUrl(forum: Forum, provider: Provider): string {
  return publicUrl(forum, callbackPath(provider));
}

/** Whether the provider checked the person only minutes ago. One that does not say is believed if it was told to ask. */
export function isRecent(forum: Forum, { insists }: Handshake, checkedAt?: number): boolean {
  return checkedAt === undefined ? insists : checkedAt > forum.now().getTime() - 5 * MINUTE;
}
