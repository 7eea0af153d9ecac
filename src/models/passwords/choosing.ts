import { createRequire } from 'node:module';
import { fold } from '../../content/text.js';
import type { Forum } from '../../forum.js';
import { say } from '../../message.js';
import { invalid } from '../../refusal.js';
import { currentSite } from '../site/site.js';
import { hashPassword } from './hashing.js';

const require = createRequire(import.meta.url);

const lettersOf = (text: string): string => fold(text).replace(/\P{L}/gu, '');

/** zxcvbn's list of about 49,000, loaded when someone first chooses a password. */
export function isCommonPassword(password: string): boolean {
  const common = require('@zxcvbn-ts/language-common/src/passwords.json') as string[];
  return common.includes(password.toLowerCase()) || /^(.)\1*$/su.test(password);
}

/** For a password that someone has chosen, which must hold more than the words around its form. */
export async function hashChosen(
  forum: Forum,
  password: string,
  forumName?: string,
): Promise<string> {
  const name = forumName ?? (await currentSite(forum)).settings.name;
  const words = [name, new URL(forum.config.origin).hostname, 'stoa', 'forum']
    .map(lettersOf)
    .filter(Boolean);
  if (new RegExp(`^(${words.join('|')}){1,3}$`).test(lettersOf(password)))
    throw invalid({
      password: say(
        'That is too like the forum’s name. A few unrelated words make a good password.',
      ),
    });
  return hashPassword(forum, password);
}
