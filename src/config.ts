import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createSecureContext } from 'node:tls';
import { parseEnv } from 'node:util';
import proxyaddr from 'proxy-addr';
import { z } from 'zod';
import { locate, type Location } from './db/location.js';

export interface Config {
  host: string;
  port: number;
  /** The public address without its path, such as `https://example.org`. */
  origin: string;
  /** The path that the forum lives under, such as `/forum`, or empty. */
  mount: string;
  https: boolean;
  database: Location;
  secret: string;
  admin?: { email: string; password: string };
  tls?: { cert: Buffer; key: Buffer };
  trustProxy: number | string[];
  hstsSubdomains: boolean;
  rateLimits: boolean;
  logLevel: string;
}

type Environment = Record<string, string | undefined>;

/** Wraps work that depends on a setting, so that a failure names the setting. */
export function blame(name: string): (cause: unknown) => never {
  return (cause) => {
    throw new Error(`${name}: ${cause instanceof Error ? cause.message : String(cause)}`, {
      cause,
    });
  };
}

function using<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    return blame(name)(error);
  }
}

const PORT_RANGE = 'must be a whole number from 1 to 65535';
const LOG_LEVELS = ['silent', 'fatal', 'error', 'warn', 'info', 'debug', 'trace'];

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
  ADMIN_EMAIL: z.string().optional(),
  ADMIN_PASSWORD: z.string().optional(),
  TLS_CERT: z.string().optional(),
  TLS_KEY: z.string().optional(),
  TRUST_PROXY: z.string().optional(),
  HSTS_SUBDOMAINS: z.enum(['on', 'off'], 'must be on or off').default('off'),
  RATE_LIMITS: z.enum(['on', 'off'], 'must be on or off').default('on'),
  LOG_LEVEL: z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`).default('info'),
});

export const VARIABLE_NAMES = Object.keys(variables.shape);

const NEEDED_TOGETHER = [
  ['ADMIN_EMAIL', 'ADMIN_PASSWORD'],
  ['TLS_CERT', 'TLS_KEY'],
];

function parseVariables(environment: Environment): z.infer<typeof variables> {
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

function readEnvironment(): Environment {
  if (!existsSync('.env')) return process.env;
  // Windows editors save with a byte-order mark, and PowerShell as UTF-16.
  const bytes = readFileSync('.env');
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
  return { ...parseEnv(text), ...process.env };
}

function keptSecret(folder: string): string {
  const file = join(folder, 'secret');
  if (!existsSync(file)) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileSync(file, randomBytes(32).toString('base64url'), { mode: 0o600, flag: 'wx' });
  }
  const secret = readFileSync(file, 'utf8').trim();
  if (!secret) throw new Error(`${file} is empty; delete it to have a new secret made`);
  return secret;
}

function readTls(certFile: string, keyFile: string): Config['tls'] {
  const cert = using('TLS_CERT', () => readFileSync(certFile));
  const key = using('TLS_KEY', () => readFileSync(keyFile));
  using('TLS_CERT and TLS_KEY must be a matching PEM pair', () =>
    createSecureContext({ cert, key }),
  );
  return { cert, key };
}

function parseProxies(text = '0'): Config['trustProxy'] {
  if (/^\d+$/.test(text)) return Number(text);
  const proxies = text.split(',').map((proxy) => proxy.trim());
  using('TRUST_PROXY must be a number of hops or a list of addresses', () =>
    proxyaddr.compile(proxies),
  );
  return proxies;
}

export function loadConfig(environment: Environment = readEnvironment()): Config {
  const env = parseVariables(environment);
  const tls = env.TLS_CERT && env.TLS_KEY ? readTls(env.TLS_CERT, env.TLS_KEY) : undefined;
  const base = env.BASE_URL ?? new URL(`${tls ? 'https' : 'http'}://localhost:${env.PORT}`);
  return {
    host: env.HOST,
    port: env.PORT,
    origin: base.origin,
    mount: base.pathname.replace(/\/$/, ''),
    https: base.protocol === 'https:',
    database: locate(env.DATABASE_URL ?? `file:${resolve(env.DATA_DIR, 'stoa.db')}`),
    admin:
      env.ADMIN_EMAIL && env.ADMIN_PASSWORD
        ? { email: env.ADMIN_EMAIL, password: env.ADMIN_PASSWORD }
        : undefined,
    tls,
    trustProxy: parseProxies(env.TRUST_PROXY),
    secret: env.SECRET ?? using('DATA_DIR', () => keptSecret(env.DATA_DIR)),
    hstsSubdomains: env.HSTS_SUBDOMAINS === 'on',
    rateLimits: env.RATE_LIMITS === 'on',
    logLevel: env.LOG_LEVEL,
  };
}
