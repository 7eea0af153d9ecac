import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** zxcvbn's list of about 49,000, loaded when someone first chooses a password. */
export function isCommonPassword(password: string): boolean {
  const common = require('@zxcvbn-ts/language-common/src/passwords.json') as string[];
  return common.includes(password.toLowerCase()) || /^(.)\1*$/su.test(password);
}
