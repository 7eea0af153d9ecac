// The line that opens a quotation: `[Ann wrote:](/posts/7)`, or from phpBB often just `Ann wrote:`.

import { inEveryLanguage } from '../i18n/catalogues.js';
import { linkTo } from './post-markup.js';

export interface Attribution {
  name: string;
  postId?: number;
  phpbbPostId?: string;
}

const LINKED =
  /(?<!\\)\[((?:\\.|[^\\[\]\n]){1,300})\]\((?:\/posts\/(\d{1,9})|\/viewtopic\.php\?p=(\d+))\)/g;
/** It may be in a list, or inside emphasis that spans the quotation. */
const UNLINKED = /^((?:[ >]|[-+*] |\d{1,9}\. ){0,100}> [*~]{0,5})(?![*~>])(.{1,300})$/gm;

/** A link to a post that stands alone above quoted text, whatever its words are. */
const OPENING =
  /(?<=^[ >]{0,100}> )\[((?:\\.|[^\\[\]\n]){1,2100})\]\(\/posts\/(\d{1,9})\)(?=\n[ >]*>\n)/gm;

const [WROTE, NOBODY] = ['{name} wrote:', 'Former member'];
const TEXTS = [WROTE, NOBODY];

function wordings(): { before: string; after: string; anonymous: string }[] {
  return inEveryLanguage(TEXTS).map((texts) => {
    const [before = '', after = ''] = texts.get(WROTE)?.split('{name}') ?? [];
    return { before, after, anonymous: before + (texts.get(NOBODY) ?? '') + after };
  });
}

/** Every attribution holds one of these, so a database can pick out the texts that may have one. */
export function attributionMarks(withImported: boolean): string[] {
  const words = wordings().map(({ before, after }) =>
    after.length > before.length ? after : before,
  );
  return [...new Set(withImported ? words : []), '](/posts/'];
}

/**
 * Puts "Former member", in the quotation's own language, for the names that `isTheirs` picks.
 * An attribution in other words, such as the owner's, is replaced whole by `anonymous`.
 */
export function anonymiseQuotations(
  text: string,
  isTheirs: (attribution: Attribution) => boolean,
  anonymous: string,
): string {
  const known = wordings();
  function relabel(label: string, source: Omit<Attribution, 'name'>): string | undefined {
    const wording = known.find(
      ({ before, after }) => label.startsWith(before) && label.endsWith(after),
    );
    if (!wording) return undefined;
    const name = label
      .slice(wording.before.length, label.length - wording.after.length)
      .replace(/\\([!-/:-@[-`{-~])/g, '$1');
    return isTheirs({ name, ...source }) ? wording.anonymous : label;
  }
  return text
    .replace(OPENING, (link, label: string, id: string) =>
      relabel(label, {}) === undefined && isTheirs({ name: '', postId: Number(id) })
        ? linkTo(`/posts/${id}`, anonymous)
        : link,
    )
    .replace(LINKED, (link, label: string, postId?: string, phpbbPostId?: string) => {
      const source = postId ? { postId: Number(postId) } : { phpbbPostId };
      return `[${relabel(label, source) ?? label}${link.slice(label.length + 1)}`;
    })
    .replace(UNLINKED, (_, prefix: string, line: string) => {
      const label = line.replace(/[*~ ]{1,8}$/, '');
      return prefix + (relabel(label, {}) ?? label) + line.slice(label.length);
    });
}
