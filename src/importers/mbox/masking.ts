import { UNSPACED } from '../../content/words.js';

/** Where no spaces are written, a sentence runs right up to the address. */
const LETTER = String.raw`[[\p{L}\p{N}]--${UNSPACED}]`;
const USER = String.raw`(?<![${LETTER}._%+\-])((?:[${LETTER}._%+'=\-]|\\_){1,64}|"[^"\n]{1,64}")`;
const HOST = String.raw`((?:[${LETTER}\-]{1,63}\.){1,8}[${LETTER}--\p{N}]{2,24})`;
/** A link's query encodes the `@`, HyperKitty writes `(a)`, and people `[at]`, which Markdown escapes. */
const AT = String.raw`@|%40| ?\\?[\(\[](?:a|at|AT)\\?[\)\]] ?`;
/** Not `git@example.org:a/b`. */
const addressWith = (at: string): RegExp =>
  new RegExp(String.raw`${USER}(${at})${HOST}(?!${LETTER}|:[\w~.\-]*\/)`, 'gv');
/** Mailman writes a word for the `@`. That comes second, or "Write to ann.brown" would pass for an address. */
const ADDRESSES = [addressWith(AT), addressWith(String.raw` \p{Ll}{1,6} `)];
/** These stand before "at" and a site's name more often than they are anyone's address. */
const BEFORE_A_SITE =
  /^(\w+(ing|ed|able)|look|found|it|is|are|was|be|here|there|up|out|over|or|and|online|live|this|that|one|me|us|them|more|pages?|site|docs?|list|account)$/i;

export interface Masking {
  isSender: (address: string) => boolean;
  /** Whether the archive writes every address as `ann at example.org`. */
  isRespelt?: boolean;
}

function isAddress(user: string, at: string, before: string, { isRespelt }: Masking): boolean {
  if (at === ' at ')
    return /(<|mailto:)$/.test(before) || (isRespelt === true && !BEFORE_A_SITE.test(user));
  if (/[([]/.test(at)) return true;
  if (at.startsWith(' ') || /\b(ssh|scp|sftp)( -\S+)* $/.test(before)) return false;
  // In a link's path it is mostly a list's address or a mail's id.
  return user.includes('=') || (at === '@' && !/:\/\/[^\s,]*$/.test(before));
}

function masked(markdown: string, address: RegExp, masking: Masking): string {
  return markdown.replace(
    address,
    (whole, user: string, at: string, host: string, index: number, text: string) => {
      const [, lead = '', name = ''] = /^((?:.*=)?['"]?)(.*)$/.exec(user) ?? [];
      const isMasked =
        isAddress(user, at, text.slice(Math.max(0, index - 500), index), masking) ||
        masking.isSender(`${name.replaceAll('\\', '')}@${host}`);
      return isMasked
        ? `${lead.replace('"', '')}${/^[\p{L}\p{N}]/u.exec(name)?.[0] ?? ''}…@${host}`
        : whole;
    },
  );
}

/** `ann@example.org` becomes `a…@example.org`. Where it may be something else, only a sender's is masked. */
export function maskAddresses(markdown: string, masking: Masking): string {
  return ADDRESSES.reduce(
    (text, address) => masked(text, address, masking),
    markdown.replace(
      /(?<!\\)\[((?:\\.|[^\\[\]]){0,300})\]\(mailto:[^\s()]*(?: "[^"]*")?\)/gi,
      '$1',
    ),
  );
}

/** Without its zero bytes, UTF-16 reads as ASCII does. */
export function mayHoldAddress(bytes: Buffer): boolean {
  return /\w(@|\(a\))[\w-]{2,63}\.[a-z]{2}/i.test(bytes.toString('latin1').replaceAll('\0', ''));
}
