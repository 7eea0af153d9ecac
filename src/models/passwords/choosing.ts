import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import { fold } from '../../content/text.js';
import type { Forum } from '../forum.js';
import { currentSite } from '../site/site.js';
import { hashPassword } from './hashing.js';

const lettersOf = (text: string): string => fold(text).replace(/\P{L}/gu, '');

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
