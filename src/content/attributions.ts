// The line that opens a quotation: `[Ann wrote:](/posts/7)`, or from phpBB often just `Ann wrote:`.

import { LOCALE_CHOICES } from '../i18n/locales.js';
import { translator } from '../i18n/translator.js';

export interface Attribution {
  name: string;
  postId?: number;
  phpbbPostId?: string;
}

const LINKED =
  /(?<!\\)\[((?:\\.|[^\\[\]\n]){1,300})\]\((?:\/posts\/(\d{1,9})|\/viewtopic\.php\?p=(\d+))\)/g;
/** It may be in a list, or inside emphasis that spans the quotation. */
const UNLINKED = /^((?:[ >]|[-+*] |\d{1,9}\. ){0,100}> [*~]{0,5})(?![*~>])(.{1,300})$/gm;

const WORDINGS = LOCALE_CHOICES.languages.map(({ id }) => {
  const t = translator(id);
  const [before = '', after = ''] = t('{name} wrote:').split('{name}');
  return { before, after, anonymous: t('{name} wrote:', { name: t('Former member') }) };
});

/** Every attribution holds one of these, so a database can pick out the texts that may have one. */
export const ATTRIBUTION_WORDS = [
  ...new Set(WORDINGS.map(({ before, after }) => (after.length > before.length ? after : before))),
];

/** Puts "Former member", in the quotation's own language, for the names that `isTheirs` picks. */
export function anonymiseQuotations(
  text: string,
  isTheirs: (attribution: Attribution) => boolean,
): string {
  function relabel(label: string, source: Omit<Attribution, 'name'>): string {
    const wording = WORDINGS.find(
      ({ before, after }) => label.startsWith(before) && label.endsWith(after),
    );
    if (!wording) return label;
    const name = label
      .slice(wording.before.length, label.length - wording.after.length)
      .replace(/\\([!-/:-@[-`{-~])/g, '$1');
    return isTheirs({ name, ...source }) ? wording.anonymous : label;
  }
  return text
    .replace(LINKED, (link, label: string, postId?: string, phpbbPostId?: string) => {
      const source = postId ? { postId: Number(postId) } : { phpbbPostId };
      return `[${relabel(label, source)}${link.slice(label.length + 1)}`;
    })
    .replace(UNLINKED, (_, prefix: string, line: string) => {
      const label = line.replace(/[*~ ]{1,8}$/, '');
      return prefix + relabel(label, {}) + line.slice(label.length);
    });
}
