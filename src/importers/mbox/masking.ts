import { UNSPACED } from '../../content/words.js';

/** Where no spaces are written, a sentence runs right up to the address. */
const LETTER = String.raw`[[\p{L}\p{N}]--${UNSPACED}]`;
const USER = String.raw`(?<![${LETTER}._%+\-])((?:[${LETTER}._%+'=\-]|\\_){1,64}|"[^"\n]{1,64}")`;
const HOST = String.raw`((?:[${LETTER}\-]{1,63}\.){1,8}[${LETTER}--\p{N}]{2,24})`;
/** Not `git@example.org:a/b`. Mailman writes a word for the `@`, and a link's query encodes it. */
const ADDRESS = new RegExp(
  String.raw`${USER}(@|%40| \p{Ll}{1,6} )${HOST}(?!${LETTER}|:[\w~.\-]*\/)`,
  'gv',
);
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
  if (at.startsWith(' ') || /\b(ssh|scp|sftp)( -\S+)* $/.test(before)) return false;
  // In a link's path it is mostly a list's address or a mail's id.
  return user.includes('=') || (at === '@' && !/:\/\/[^\s,]*$/.test(before));
}

/** `ann@example.org` becomes `a…@example.org`. Where it may be something else, only a sender's is masked. */
export function maskAddresses(markdown: string, masking: Masking): string {
  return markdown
    .replace(/(?<!\\)\[((?:\\.|[^\\[\]]){0,300})\]\(mailto:[^\s()]*(?: "[^"]*")?\)/gi, '$1')
    .replace(
      ADDRESS,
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
