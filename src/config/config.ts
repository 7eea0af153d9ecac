import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseEnv } from 'node:util';
import proxyaddr from 'proxy-addr';
import { charsetOf, decode } from '../base/encodings.js';
import { withSettingName } from '../base/errors.js';
import { parseDatabaseUrl, type Location } from './urls.js';
import type { Environment } from './environment.js';
import { readKeyPair, type KeyPair } from './key-pairs.js';
import { readLdap, type Ldap } from './ldap.js';
import { readProviders, type Provider } from './providers.js';
import { parseVariables } from './variables.js';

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
  /** The one before, while what it signed and sealed is still wanted. */
  oldSecret?: string;
  admin?: { email: string; password: string };
  tls?: KeyPair;
  trustProxy: number | string[];
  mail?: { url: string; from?: string };
  replyAddress?: string;
  imapUrl?: string;
  sms?: { baseUrl: string; accountSid: string; authToken: string; from: string; country?: string };
  providers: Provider[];
  ldap?: Ldap;
  corsOrigins: string[];
  /** Private addresses and ranges that webhooks may call. */
  outboundAllow: string[];
  hstsSubdomains: boolean;
  /** Where daily backups go, and how many stay there. */
  backups?: { folder: string; kept: number };
  workers: number;
  rateLimits: boolean;
  logLevel: string;
}

function readEnvironment(): Environment {
  if (!existsSync('.env')) return process.env;
  // Windows editors save with a byte-order mark, and PowerShell as UTF-16.
  const bytes = readFileSync('.env');
  const text = decode(bytes);
  // A secret that is read by a guess could be read wrongly.
  if (!charsetOf(bytes).startsWith('UTF-') || text.includes('\uFFFD'))
    throw new Error('.env must be saved as UTF-8');
  // Node's parser loses the setting after a line of spaces.
  return { ...parseEnv(text.replace(/\r\n?/g, '\n').replace(/^[^\S\n]+/gm, '')), ...process.env };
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

function parseProxies(text = '0'): Config['trustProxy'] {
  if (/^\d+$/.test(text)) return Number(text);
  const proxies = text.split(',').map((proxy) => proxy.trim());
  withSettingName('TRUST_PROXY must be a number of hops or a list of addresses', () =>
    proxyaddr.compile(proxies),
  );
  return proxies;
}

export function loadConfig(environment: Environment = readEnvironment()): Config {
  const env = parseVariables(environment);
  const tls = readKeyPair('TLS', env.TLS_CERT, env.TLS_KEY);
  const base = env.BASE_URL ?? new URL(`${tls ? 'https' : 'http'}://localhost:${env.PORT}`);
  const { TWILIO_ACCOUNT_SID: accountSid, TWILIO_AUTH_TOKEN: authToken, TWILIO_FROM: from } = env;

  return {
    host: env.HOST,
    port: env.PORT,
    origin: base.origin,
    mount: base.pathname.replace(/\/$/, ''),
    https: base.protocol === 'https:',
    database: parseDatabaseUrl(env.DATABASE_URL ?? `file:${resolve(env.DATA_DIR, 'stoa.db')}`),
    admin:
      env.ADMIN_EMAIL && env.ADMIN_PASSWORD
        ? { email: env.ADMIN_EMAIL, password: env.ADMIN_PASSWORD }
        : undefined,
    tls,
    trustProxy: parseProxies(env.TRUST_PROXY),
    secret: env.SECRET ?? withSettingName('DATA_DIR', () => keptSecret(env.DATA_DIR)),
    oldSecret: env.OLD_SECRET,
    mail: env.SMTP_URL ? { url: env.SMTP_URL, from: env.MAIL_FROM } : undefined,
    replyAddress: env.REPLY_ADDRESS,
    imapUrl: env.IMAP_URL,
    sms:
      accountSid && authToken && from
        ? { baseUrl: env.TWILIO_BASE_URL, accountSid, authToken, from, country: env.PHONE_COUNTRY }
        : undefined,
    providers: readProviders(environment),
    ldap: readLdap(environment),
    corsOrigins: env.CORS_ORIGINS,
    outboundAllow: env.OUTBOUND_ALLOW,
    hstsSubdomains: env.HSTS_SUBDOMAINS === 'on',
    backups: env.BACKUP_DIR
      ? { folder: resolve(env.BACKUP_DIR), kept: env.BACKUPS_KEPT }
      : undefined,
    workers: env.WORKERS,
    rateLimits: env.RATE_LIMITS === 'on',
    logLevel: env.LOG_LEVEL,
  };
}
