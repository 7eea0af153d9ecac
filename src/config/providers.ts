// The sites that people are sent to for logging in.

import { z } from 'zod';
import { readVariables, type Environment } from './environment.js';
import { readKeyPair, type KeyPair } from './key-pairs.js';
import { serviceUrl } from './urls.js';

/** What the pages call a provider that its owner has not named. These are translated. */
export const STANDARD_NAMES = {
  directory: 'the directory',
  oidc: 'single sign-on',
  saml: 'your organisation',
};

interface Named {
  /** Stands for it in addresses and settings. */
  key: string;
  /** On its button. */
  name: string;
}

export interface OidcProvider extends Named {
  kind: 'oidc';
  /** What its variables start with. */
  prefix: string;
  issuer: string;
  clientId: string;
  clientSecret?: string;
  scopes: string;
  groupsClaim: string;
}

export interface GitHubProvider extends Named {
  kind: 'github';
  /** Without a path. */
  url: string;
  clientId: string;
  clientSecret: string;
}

export interface SamlProvider extends Named {
  kind: 'saml';
  /** The address or the file of the provider's metadata. */
  metadata: string;
  /** The forum's own, for signing requests and decrypting assertions. */
  keys?: KeyPair;
  /** Where the owner has named one, in place of the usual names. */
  attributes: { id?: string; email?: string; name?: string; groups?: string };
}

export type Provider = OidcProvider | GitHubProvider | SamlProvider;

/** The key of the provider in the plain `OIDC_` variables. */
export const FIRST_OIDC_KEY = 'sso';

const RESERVED_KEYS = [FIRST_OIDC_KEY, 'github', 'saml', 'ldap'];

const oidcVariables = z.object({
  ISSUER: serviceUrl.optional(),
  CLIENT_ID: z.string().optional(),
  CLIENT_SECRET: z.string().optional(),
  NAME: z.string().optional(),
  SCOPES: z.string().default(''),
  GROUPS_CLAIM: z.string().default('groups'),
});

const gitHubVariables = z.object({
  GITHUB_CLIENT_ID: z.string().optional(),
  GITHUB_CLIENT_SECRET: z.string().optional(),
  GITHUB_BASE_URL: serviceUrl.default('https://github.com'),
});

const samlVariables = z.object({
  SAML_METADATA: z
    .string()
    .refine(
      (place) => !/^\s*<|:\/\//.test(place) || serviceUrl.safeParse(place).success,
      'must be an address that starts with https://, or a file',
    )
    .optional(),
  SAML_NAME: z.string().default(STANDARD_NAMES.saml),
  SAML_CERT: z.string().optional(),
  SAML_KEY: z.string().optional(),
  SAML_ID_ATTRIBUTE: z.string().optional(),
  SAML_EMAIL_ATTRIBUTE: z.string().optional(),
  SAML_NAME_ATTRIBUTE: z.string().optional(),
  SAML_GROUPS_ATTRIBUTE: z.string().optional(),
});

export const PROVIDER_VARIABLES = [
  ...Object.keys(samlVariables.shape),
  ...Object.keys(oidcVariables.shape).map((name) => `OIDC_${name}`),
  ...Object.keys(gitHubVariables.shape),
];

/** `word` is the middle of names such as `OIDC_GOOGLE_ISSUER`, or empty for the plain variables. */
function readOidc(environment: Environment, word: string): OidcProvider[] {
  const prefix = word ? `OIDC_${word}_` : 'OIDC_';
  const env = readVariables(oidcVariables, environment, {
    prefix,
    together: [['ISSUER', 'CLIENT_ID']],
  });
  if (!env.ISSUER || !env.CLIENT_ID) return [];
  const key = word.toLowerCase();
  if (RESERVED_KEYS.includes(key))
    throw new Error(`${prefix}ISSUER: ${word} is reserved, so choose another word`);
  return [
    {
      kind: 'oidc',
      key: key || FIRST_OIDC_KEY,
      name:
        env.NAME ??
        (word ? word.charAt(0) + key.slice(1).replaceAll('_', ' ') : STANDARD_NAMES.oidc),
      prefix,
      issuer: env.ISSUER,
      clientId: env.CLIENT_ID,
      clientSecret: env.CLIENT_SECRET,
      groupsClaim: env.GROUPS_CLAIM,
      scopes: ['openid email profile', ...env.SCOPES.split(/[\s,]+/)].join(' ').trim(),
    },
  ];
}

function readGitHub(environment: Environment): GitHubProvider[] {
  const env = readVariables(gitHubVariables, environment, {
    together: [['GITHUB_CLIENT_ID', 'GITHUB_CLIENT_SECRET']],
  });
  const { GITHUB_CLIENT_ID: clientId, GITHUB_CLIENT_SECRET: clientSecret } = env;
  if (!clientId || !clientSecret) return [];
  const url = new URL(env.GITHUB_BASE_URL).origin;
  return [{ kind: 'github', key: 'github', name: 'GitHub', url, clientId, clientSecret }];
}

function readSaml(environment: Environment): SamlProvider[] {
  const env = readVariables(samlVariables, environment, { together: [['SAML_CERT', 'SAML_KEY']] });
  if (!env.SAML_METADATA) return [];
  return [
    {
      kind: 'saml',
      key: 'saml',
      name: env.SAML_NAME,
      metadata: env.SAML_METADATA,
      keys: readKeyPair('SAML', env.SAML_CERT, env.SAML_KEY),
      attributes: {
        id: env.SAML_ID_ATTRIBUTE,
        email: env.SAML_EMAIL_ATTRIBUTE,
        name: env.SAML_NAME_ATTRIBUTE,
        groups: env.SAML_GROUPS_ATTRIBUTE,
      },
    },
  ];
}

/** In the order of their buttons. */
export function readProviders(environment: Environment): Provider[] {
  const words = Object.keys(environment).flatMap(
    (name) => /^OIDC_([A-Z\d_]+)_(?:ISSUER|CLIENT_ID)$/.exec(name)?.[1] ?? [],
  );
  return [
    ...['', ...new Set(words.sort())].flatMap((word) => readOidc(environment, word)),
    ...readSaml(environment),
    ...readGitHub(environment),
  ];
}
