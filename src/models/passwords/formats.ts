import { createHash, pbkdf2, scrypt, type ScryptOptions } from 'node:crypto';
import { promisify } from 'node:util';
import bcrypt from 'bcrypt';
import { sameSecret } from '../../base/digest.js';
import { toWindows1252 } from '../../base/encodings.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { MEGABYTE } from '../../base/files.js';
import { normalized } from '../../content/text.js';

// The formats in which other systems store passwords.

/** It is given the password and the groups that the format's pattern captured. */
type Verifier = (password: string, ...parts: string[]) => Promise<boolean>;

const PHPASS_DIGITS = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
/** A stored hash must not be able to ask for more than this. */
const MOST_MEMORY = 256 * MEGABYTE;

async function iterate(
  algorithm: string,
  rounds: number,
  start: Buffer,
  suffix = '',
): Promise<Buffer> {
  let hash = start;
  for (let round = 1; round <= rounds; round++) {
    hash = createHash(algorithm).update(hash).update(suffix).digest();
    if (round % 512 === 0) await yieldToEventLoop();
  }
  return hash;
}

const hexDigest = (algorithm: string, data: string | Buffer): string =>
  createHash(algorithm).update(data).digest('hex');

const md5 = (data: string | Buffer): string => hexDigest('md5', data);

const pbkdf2Key = async (
  password: string,
  salt: string | Buffer,
  rounds: number,
  algorithm: string,
) => (await promisify(pbkdf2)(password, salt, rounds, 32, algorithm)).toString('hex');

const scryptKey = promisify<string, Buffer, number, ScryptOptions, Buffer>(scrypt);

const springPbkdf2 =
  (algorithm: string, rounds: number): Verifier =>
  async (password, salt = '', key = '') =>
    sameSecret(await pbkdf2Key(password, Buffer.from(salt, 'hex'), rounds, algorithm), key);

const springSha256: Verifier = async (password, salt = '', key = '') => {
  const salted = Buffer.concat([Buffer.from(salt, 'hex'), Buffer.from(password)]);
  return sameSecret((await iterate('sha256', 1024, salted)).toString('hex'), key);
};

const springScrypt: Verifier = async (password, costs = '', salt = '', key = '') => {
  const packed = parseInt(costs, 16);
  const options = {
    N: 2 ** (packed >> 16),
    r: (packed >> 8) & 255,
    p: packed & 255,
    maxmem: MOST_MEMORY,
  };
  const { length } = Buffer.from(key, 'base64');
  const derived = await scryptKey(password, Buffer.from(salt, 'base64'), length, options);
  return sameSecret(derived.toString('base64'), key);
};

const argon2: Verifier = async (password, hash = '', kibibytes = '') =>
  Number(kibibytes) * 1024 <= MOST_MEMORY &&
  (await import('@node-rs/argon2')).verify(hash, password);

async function phpassKey(password: string, cost: string, salt: string): Promise<string> {
  const rounds = 2 ** PHPASS_DIGITS.indexOf(cost) + 1;
  const hash = await iterate('md5', rounds, Buffer.from(salt), password);
  // Six bits at a time, from the low end of a little-endian number.
  const bits = BigInt(`0x${hash.reverse().toString('hex')}`);
  const digits = Array.from(
    { length: 22 },
    (_, at) => PHPASS_DIGITS[Number((bits >> BigInt(6 * at)) & 63n)],
  );
  return digits.join('');
}

const phpass: Verifier = async (password, cost = '', salt = '', key = '') =>
  sameSecret(await phpassKey(password, cost, salt), key);

/** phpBB's `$H\2y$`: a phpass hash that it has hashed again with bcrypt. */
const rewrapped: Verifier = async (
  password,
  cost = '',
  salt = '',
  rounds = '',
  outerSalt = '',
  key = '',
) => verifyForeign(await phpassKey(password, cost, salt), `$2y$${rounds}$${outerSalt}${key}`);

const HTML: Record<string, string> = { '&': '&amp;', '"': '&quot;', '<': '&lt;', '>': '&gt;' };

/**
 * phpBB 3 trims a password and escapes it for HTML. `$CP$` marks one from before: phpBB 2's MD5 of
 * it with slashes added, perhaps hashed again since, or MyBB's with a salt.
 */
const phpbb: Verifier = async (typed, converted, hash = '') => {
  const password = normalized(typed, 'NFC')
    .replace(/^[ \t\n\r\v]+|[ \t\n\r\v]+$/g, '')
    .replace(/[&"<>]/g, (mark) => HTML[mark] ?? mark);
  const slashed = typed.replace(/['"\\]/g, '\\$&');
  const olds = converted ? [md5(slashed), md5(Buffer.from(slashed, 'latin1'))] : [];
  const [, plain, salt] = /^([\da-f]{32})(?:\$(.+))?$/.exec(hash) ?? [];
  if (plain)
    return [salt ? md5(md5(salt) + md5(password)) : md5(password), ...olds].some((each) =>
      sameSecret(each, plain),
    );
  for (const each of new Set([password, ...olds])) if (await verifyForeign(each, hash)) return true;
  return false;
};

/** A plugin hashes the result again with bcrypt. */
const mybb: Verifier = async (password, hash = '', salt = '') => {
  const inner = md5(md5(salt) + md5(password));
  return hash.startsWith('$') ? verifyForeign(inner, hash) : sameSecret(inner, hash);
};

/** The name is part of it. 2.0 lowers only A to Z, and hashes the bytes of the board's character set. */
const smf: Verifier = async (typed, hash = '', name = '') => {
  const isOld = !hash.startsWith('$');
  const lowered = name.replace(isOld ? /[A-Z]/g : /./gu, (letter) => letter.toLowerCase());
  for (const password of new Set([typed, normalized(typed.trim(), 'NFC')])) {
    const text = lowered + password;
    const sha1s = [text, toWindows1252(text) ?? text].map((bytes) => hexDigest('sha1', bytes));
    if (isOld ? sha1s.some((each) => sameSecret(each, hash)) : await verifyForeign(text, hash))
      return true;
  }
  return false;
};

const discourse: Verifier = async (password, rounds = '', key = '', salt = '') =>
  sameSecret(await pbkdf2Key(password, salt, Number(rounds), 'sha256'), key);

const FORMATS: [RegExp, Verifier][] = [
  [/^\{mybb\}([\da-f]{32}|\$2[aby]\$.{56})\$(.*)$/, mybb],
  [/^\{smf\}([\da-f]{40}|\$2[aby]\$.{56})\$(.+)$/, smf],
  [/^\{discourse\}([1-9]\d{0,6})\$([\da-f]{64})\$(.+)$/, discourse],
  // The bcrypt package refuses `$2y$`, which is the same algorithm as `$2b$`.
  [
    /^(?:\{bcrypt\})?\$2[aby](\$(?:0\d|1[0-6])\$.{53})$/,
    (password, rest = '') => bcrypt.compare(password, `$2b${rest}`),
  ],
  [/^\{pbkdf2\}([\da-f]{16})([\da-f]{64})$/, springPbkdf2('sha1', 185_000)],
  [/^\{pbkdf2@SpringSecurity_v5_8\}([\da-f]{32})([\da-f]{64})$/, springPbkdf2('sha256', 310_000)],
  [/^\{scrypt(?:@SpringSecurity_v5_8)?\}\$([\da-f]+)\$([^$]+)\$([^$]{20,})$/, springScrypt],
  [
    /^(?:\{argon2(?:@SpringSecurity_v5_8)?\})?(\$argon2(?:id|i|d)\$(?:v=\d+\$)?m=(\d+),.+)$/,
    argon2,
  ],
  [/^\{sha256\}([\da-f]{16})([\da-f]{64})$/, springSha256],
  [/^\$[HP]\$([5-9A-I])(.{8})(.{22})$/, phpass],
  [/^\$[HP]\\2[ay]\$([5-9A-I])(.{8})\$(\d\d)\\(.{22})\$(.{31})$/, rewrapped],
  [/^\{phpbb\}(\$CP\$)?([\da-f]{32}(?:\$.+)?|\$(?:[HP](?:\\2[ay])?|2[aby]|argon2id?)\$.+)$/, phpbb],
];

export function isForeignFormat(stored: string): boolean {
  return FORMATS.some(([pattern]) => pattern.test(stored));
}

/** A hash that is damaged, or in no known format, matches nothing. */
export async function verifyForeign(password: string, stored: string): Promise<boolean> {
  for (const [pattern, verify] of FORMATS) {
    const parts = pattern.exec(stored)?.slice(1);
    if (parts) return verify(password, ...parts).catch(() => false);
  }
  return false;
}
