import { z } from 'zod';
import { parseRange } from '../base/ip-addresses.js';
import { readVariables, type Environment } from './environment.js';
import { LDAP_VARIABLES } from './ldap.js';
import { PROVIDER_VARIABLES } from './providers.js';
import { serviceUrl } from './urls.js';

function upTo(most: number): z.ZodType<number> {
  const range = `must be a whole number from 1 to ${most}`;
  return z.coerce.number(range).int(range).min(1, range).max(most, range);
}

const list = z.string().transform((text) => text.split(/[\s,]+/).filter(Boolean));

const AN_IMAP_URL =
  'must look like imaps://user:password@host, with the user and password percent-encoded';
const LOG_LEVELS = ['silent', 'fatal', 'error', 'warn', 'info', 'debug', 'trace'];

const AN_ORIGIN = 'must list origins without a path or *, such as https://app.example.org';
const origin = z
  .url({ protocol: /^https?$/, hostname: /^[^*]+$/, error: AN_ORIGIN, abort: true })
  .transform((text) => new URL(text))
  .refine((url) => url.href === `${url.origin}/`, AN_ORIGIN)
  .transform((url) => url.origin);

const variables = z.object({
  HOST: z.string().default('127.0.0.1'),
  PORT: upTo(65535).default(8080),
  BASE_URL: z
    .url({ protocol: /^https?$/, error: 'must start with http:// or https://', abort: true })
    .transform((text) => new URL(text))
    .refine(
      (url) => url.href === url.origin + url.pathname && /^(\/[\w.~-]+)*\/?$/.test(url.pathname),
      'may have a path of letters, digits and - _ . ~ but no login, query or fragment',
    )
    .optional(),
  DATA_DIR: z.string().default('./data'),
  DATABASE_URL: z
    .string()
    .regex(/^(file:|postgres(ql)?:\/\/)./, 'must start with file: or postgresql://')
    .optional(),
  SECRET: z.string().min(16, 'must have at least 16 characters').optional(),
  OLD_SECRET: z.string().optional(),
  ADMIN_EMAIL: z.string().optional(),
  ADMIN_PASSWORD: z.string().optional(),
  TLS_CERT: z.string().optional(),
  TLS_KEY: z.string().optional(),
  TRUST_PROXY: z.string().optional(),
  SMTP_URL: z
    .url({
      protocol: /^smtps?$/,
      hostname: /./,
      error: 'must look like smtp://user:password@host:587',
    })
    .optional(),
  MAIL_FROM: z
    .string()
    .regex(
      /^([^<>\n]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@]+@[^\s<>@]+)$/,
      'must look like forum@example.org or Forum <forum@example.org>',
    )
    .optional(),
  REPLY_ADDRESS: z
    .string()
    // The rest of an address's 64 characters is for the tag.
    .regex(
      /^[\w.+=-]{1,20}@[^\s<>@]+$/,
      'must look like reply@example.org, with at most 20 characters before the @',
    )
    .optional(),
  IMAP_URL: z
    .url({ protocol: /^imaps?$/, hostname: /./, error: AN_IMAP_URL, abort: true })
    .refine((url) => new URL(url).password !== '' && !/%(?![\da-f]{2})/i.test(url), AN_IMAP_URL)
    .optional(),
  TWILIO_ACCOUNT_SID: z
    .string()
    .regex(/^\w+$/, 'must be an account SID, such as AC0123…')
    .optional(),
  TWILIO_AUTH_TOKEN: z.string().optional(),
  TWILIO_FROM: z.string().optional(),
  TWILIO_BASE_URL: serviceUrl.default('https://api.twilio.com'),
  PHONE_COUNTRY: z
    .string()
    .regex(/^[A-Z]{2}$/, 'must be a country code, such as GB')
    .optional(),

  CORS_ORIGINS: list.pipe(z.array(origin)).default([]),
  OUTBOUND_ALLOW: list
    .refine(
      (ranges) => ranges.every(parseRange),
      'must list addresses or ranges, such as 10.0.0.5 or 192.168.0.0/16',
    )
    .default([]),
  HSTS_SUBDOMAINS: z.enum(['on', 'off'], 'must be on or off').default('off'),
  WORKERS: upTo(64).default(1),
  BACKUP_DIR: z.string().optional(),
  BACKUPS_KEPT: upTo(365).default(7),
  RATE_LIMITS: z.enum(['on', 'off'], 'must be on or off').default('on'),
  LOG_LEVEL: z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`).default('info'),
});

export const VARIABLE_NAMES = [
  ...Object.keys(variables.shape),
  ...PROVIDER_VARIABLES,
  ...LDAP_VARIABLES,
];

const NEEDED_TOGETHER = [
  ['ADMIN_EMAIL', 'ADMIN_PASSWORD'],
  ['TLS_CERT', 'TLS_KEY'],
  ['TWILIO_ACCOUNT_SID', 'TWILIO_AUTH_TOKEN', 'TWILIO_FROM'],
];

export function parseVariables(environment: Environment): z.infer<typeof variables> {
  return readVariables(variables, environment, { together: NEEDED_TOGETHER });
}
