import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { verifyForeign } from '../../src/models/passwords/formats.js';
import { corpus } from '../support/corpus.js';

const READ = /^(spring:(bcrypt|pbkdf2|scrypt|argon2|sha256)(@.*)?|bcrypt|argon2id?|phpass)$/;
const { vectors } = JSON.parse(readFileSync(corpus('password-vectors.json'), 'utf8'));

// `hashedInput` is what phpBB made of the typed password before hashing it.
test.each(vectors.filter(({ format }) => READ.test(format)))(
  '$format: $stored',
  async ({ password, hashedInput = password, stored, matches }) => {
    expect(await verifyForeign(hashedInput, stored)).toBe(matches);
    expect(await verifyForeign(`x${hashedInput}`, stored)).toBe(false);
  },
);

test.each(vectors.filter(({ system }) => system === 'phpbb'))(
  'as typed into phpBB: $stored',
  async ({ password, stored, salt, matches }) => {
    const imported = `{phpbb}${stored}${salt ? `$${salt}` : ''}`;
    expect([
      await verifyForeign(password, imported),
      await verifyForeign(`x${password}`, imported),
    ]).toEqual([matches, false]);
  },
);

const AS_IMPORTED = {
  mybb: ({ password, salt }) => `{mybb}${password}$${salt}`,
  smf: ({ passwd, member_name: name }) => `{smf}${passwd}$${name}`,
  discourse: ({
    password_hash: hash,
    salt,
    password_salt = salt,
    password_algorithm = 'i=64000',
  }) => `{discourse}${/i=(\d+)/.exec(password_algorithm)[1]}$${hash}$${password_salt}`,
};

test.each(JSON.parse(readFileSync(corpus('board-password-vectors.json'), 'utf8')))(
  '$source: $password',
  async ({ scheme, password, stored }) => {
    const imported = AS_IMPORTED[scheme.replace(/\d+/, '')](stored);
    expect([
      await verifyForeign(password, imported),
      await verifyForeign(`x${password}`, imported),
    ]).toEqual([true, false]);
  },
);
