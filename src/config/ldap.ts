import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { withSettingName } from '../base/errors.js';
import { readVariables, type Environment } from './environment.js';
import { STANDARD_NAMES } from './providers.js';
import { isLoopback } from './urls.js';

export interface Ldap {
  /** Stands for it in settings, like a provider's. */
  key: string;
  name: string;
  url: string;
  startsTls: boolean;
  ca?: Buffer;
  base: string;
  /** The account that searches. Without one, the search is anonymous. */
  bind?: { dn: string; password: string };
  /** Which entries may log in. */
  filter: string;
  attributes: { login: string[]; id: string; email: string; name: string };
  groupBase?: string;
}

/** Also the issuer of its identities, which therefore outlive a change of the server's address. */
export const LDAP_KEY = 'ldap';

const A_URL = 'must look like ldaps://ldap.example.org, without a path';
const attribute = z.string().regex(/^[a-z][\w-]*$/i, 'must be the name of an attribute');

const variables = z.object({
  URL: z
    .url({ protocol: /^ldaps?$/, hostname: /./, error: A_URL, abort: true })
    .regex(/^\w+:\/\/[^/@?]+\/?$/, A_URL)
    .optional(),
  BASE: z.string().optional(),
  BIND_DN: z.string().optional(),
  BIND_PASSWORD: z.string().optional(),
  CA: z.string().optional(),
  NAME: z.string().default(STANDARD_NAMES.directory),
  FILTER: z
    .string()
    .refine(
      (filter) => !/\{\{?\w+\}|%(s|u|\[)/.test(filter),
      'only says who may log in, and takes no placeholder; LDAP_LOGIN_ATTRIBUTES says where the typed name is looked for',
    )
    .default('(objectClass=inetOrgPerson)'),
  LOGIN_ATTRIBUTES: z
    .string()
    .transform((text) => text.trim().split(/[\s,]+/))
    .pipe(z.array(attribute))
    .default(['uid', 'mail']),
  ID_ATTRIBUTE: attribute.default('entryUUID'),
  EMAIL_ATTRIBUTE: attribute.default('mail'),
  NAME_ATTRIBUTE: attribute.default('displayName'),
  GROUP_BASE: z.string().optional(),
});

export const LDAP_VARIABLES = Object.keys(variables.shape).map((name) => `LDAP_${name}`);

export function readLdap(environment: Environment): Ldap | undefined {
  const {
    URL: url,
    BASE: base,
    BIND_DN: dn,
    BIND_PASSWORD: password,
    CA: ca,
    ...env
  } = readVariables(variables, environment, {
    prefix: 'LDAP_',
    together: [
      ['URL', 'BASE'],
      ['BIND_DN', 'BIND_PASSWORD'],
    ],
  });
  if (!url || !base) return undefined;
  return {
    key: LDAP_KEY,
    name: env.NAME,
    url,
    startsTls: new URL(url).protocol === 'ldap:' && (!isLoopback(url) || ca !== undefined),
    ca: ca ? withSettingName('LDAP_CA', () => readFileSync(ca)) : undefined,
    base,
    bind: dn && password ? { dn, password } : undefined,
    filter: env.FILTER,
    attributes: {
      login: env.LOGIN_ATTRIBUTES,
      id: env.ID_ATTRIBUTE,
      email: env.EMAIL_ATTRIBUTE,
      name: env.NAME_ATTRIBUTE,
    },
    groupBase: env.GROUP_BASE,
  };
}
