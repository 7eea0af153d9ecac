// Which provider a stored identity belongs to.

import { say } from '../../base/message.js';
import { conflict } from '../../base/refusal.js';
import type { Config } from '../../config/config.js';
import { LDAP_KEY } from '../../config/ldap.js';
import type { Provider } from '../../config/providers.js';
import type { Reader } from '../../db/database.js';

/** What a provider says of someone. Only issuer and subject identify them. */
export interface Claims {
  issuer: string;
  subject: string;
  name: string;
  /** What they log in with there. */
  username?: string;
  email?: string;
  isEmailVerified: boolean;
  groups: string[];
  /** Whether they proved who they are just now, rather than being remembered there. */
  isRecent: boolean;
}

export interface IdentitySource {
  key: string;
  name: string;
}

const withoutEnding = (url: string): string => url.replace(/\/\.well-known\/.*|\/$/, '');

/** Microsoft's addresses for any organisation stand for an issuer for each. */
function isIssuedBy(configured: string, issuer: string): boolean {
  const anyTenant = /^(https:\/\/login\.microsoftonline\.com\/)(common|organizations|consumers)\//;
  const family = anyTenant.exec(configured)?.[1];
  return family ? issuer.startsWith(family) : withoutEnding(configured) === withoutEnding(issuer);
}

/** With a prefix, since one server can have the same name under two protocols, and subjects that mean different people. */
export function issuerFor({ kind }: Provider, name: string): string {
  return `${kind}:${name}`;
}

/** Nothing, if the forum no longer offers it. */
export function sourceOf({ providers, ldap }: Config, issuer: string): IdentitySource | undefined {
  if (issuer === LDAP_KEY) return ldap;
  return providers.find((provider) => {
    if (provider.kind === 'oidc') return isIssuedBy(provider.issuer, issuer);
    if (provider.kind === 'github') return issuer === issuerFor(provider, provider.url);
    // Its name is only in its metadata.
    return issuer.startsWith(issuerFor(provider, ''));
  });
}

export function sourcesOf({ providers, ldap }: Config): IdentitySource[] {
  return ldap ? [ldap, ...providers] : providers;
}

/** Whether they can log in through the directory or a provider that is set up. */
export async function isLinked(config: Config, db: Reader, memberId: number): Promise<boolean> {
  const identities = await db.identity.findMany({ where: { memberId } });
  return identities.some(({ issuer }) => sourceOf(config, issuer));
}

/** Then the directory keeps their password, and decides whether they may log in at all. */
export async function isInDirectory(
  config: Config,
  db: Reader,
  memberId: number,
): Promise<boolean> {
  return (
    config.ldap !== undefined &&
    (await db.identity.count({ where: { memberId, issuer: LDAP_KEY } })) > 0
  );
}

export const KEPT_IN_DIRECTORY = say(
  'This account’s password is kept in the directory, and can only be changed there.',
);

export async function refusePasswordInDirectory(
  config: Config,
  db: Reader,
  memberId: number,
): Promise<void> {
  if (await isInDirectory(config, db, memberId)) throw conflict(KEPT_IN_DIRECTORY);
}
