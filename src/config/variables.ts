import { z } from 'zod';

export type Environment = Record<string, string | undefined>;

const PORT_RANGE = 'must be a whole number from 1 to 65535';
const WORKER_RANGE = 'must be a whole number from 1 to 64';
const LOG_LEVELS = ['silent', 'fatal', 'error', 'warn', 'info', 'debug', 'trace'];

export function isLoopback(url: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);
}

/** Credentials travel to it, so only this machine may be reached without TLS. */
const serviceUrl = z
  .url({ protocol: /^https?$/, error: 'must start with https://', abort: true })
  .refine((url) => url.startsWith('https:') || isLoopback(url), 'must start with https://');

const AN_ORIGIN = 'must list origins without a path or *, such as https://app.example.org';
const origin = z
  .url({ protocol: /^https?$/, hostname: /^[^*]+$/, error: AN_ORIGIN, abort: true })
  .transform((text) => new URL(text))
  .refine((url) => url.href === `${url.origin}/`, AN_ORIGIN)
  .transform((url) => url.origin);

const variables = z.object({
  HOST: z.string().default('127.0.0.1'),
  PORT: z.coerce
    .number(PORT_RANGE)
    .int(PORT_RANGE)
    .min(1, PORT_RANGE)
    .max(65535, PORT_RANGE)
    .default(8080),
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
  OIDC_ISSUER: serviceUrl.optional(),
  OIDC_CLIENT_ID: z.string().optional(),
  OIDC_CLIENT_SECRET: z.string().optional(),
  OIDC_NAME: z.string().default('single sign-on'),
  CORS_ORIGINS: z
    .string()
    .transform((text) => text.split(/[\s,]+/).filter(Boolean))
    .pipe(z.array(origin))
    .default([]),
  HSTS_SUBDOMAINS: z.enum(['on', 'off'], 'must be on or off').default('off'),
  WORKERS: z.coerce
    .number(WORKER_RANGE)
    .int(WORKER_RANGE)
    .min(1, WORKER_RANGE)
    .max(64, WORKER_RANGE)
    .default(1),
  RATE_LIMITS: z.enum(['on', 'off'], 'must be on or off').default('on'),
  LOG_LEVEL: z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`).default('info'),
});

export const VARIABLE_NAMES = Object.keys(variables.shape);

const NEEDED_TOGETHER = [
  ['ADMIN_EMAIL', 'ADMIN_PASSWORD'],
  ['TLS_CERT', 'TLS_KEY'],
  ['TWILIO_ACCOUNT_SID', 'TWILIO_AUTH_TOKEN', 'TWILIO_FROM'],
  ['OIDC_ISSUER', 'OIDC_CLIENT_ID'],
];

export function parseVariables(environment: Environment): z.infer<typeof variables> {
  const given = Object.fromEntries(Object.entries(environment).filter(([, value]) => value));
  for (const names of NEEDED_TOGETHER) {
    const present = names.find((name) => name in given);
    const missing = names.find((name) => !(name in given));
    if (present && missing) throw new Error(`${missing}: must be set together with ${present}`);
  }
  const { data, error } = variables.safeParse(given);
  if (error)
    throw new Error(`${String(error.issues[0]?.path[0])}: ${error.issues[0]?.message ?? ''}`);
  return data;
}
