import { UNSPACED } from '../../content/words.js';

/** Where no spaces are written, a sentence runs right up to the address. */
const LETTER = String.raw`[[\p{L}\p{N}]--${UNSPACED}]`;
const USER = String.raw`(?<=^|[^${LETTER}._%+\-]|%[\dA-F]{2})((?:[${LETTER}._%+'=\-]|\\_){1,64}|"[^"\n]{1,64}")`;
const HOST = String.raw`((?:[${LETTER}\-]{1,63}\.){1,8}[${LETTER}--\p{N}]{2,24})`;
/** A link's query encodes the `@`, HyperKitty writes `(a)`, and people `[at]`, which Markdown escapes like a bold word's star. */
const AT = String.raw`(?:\\\*)?@(?:\\\*)?|%(?:25)?40| ?\\?[\(\[](?:a|at|AT)\\?[\)\]] ?`;
/** Not `git@example.org:a/b`. */
const addressWith = (at: string): RegExp =>
  new RegExp(String.raw`${USER}(${at})${HOST}(?!${LETTER}|:[\w~.\-]*\/)`, 'gv');
/** Mailman writes a word for the `@`. That comes last, or "Write to ann.brown" would pass for an address. */
const ADDRESSES = [AT, ' at ', String.raw` \p{Ll}{1,6} `].map(addressWith);
/** These stand before "at" and a site's name more often than they are anyone's address. */
const BEFORE_A_SITE =
  /^(\w+(ing|ed|able)|look|found|it|is|are|was|be|here|there|up|out|over|or|and|online|live|this|that|one|me|us|them|more|pages?|site|docs?|list|account)$/i;
const LEADS_TO_ADDRESS =
  /\b(e?mail(ing)?|contact|reach|ask|b?cc|address( is)?|(write|send|sent|reply|forward|e?mail)( \S+){0,3} to)( me| us)?( at)?:? $/i;
const MAIL_PROVIDER =
  /^(gmail|googlemail|hotmail|outlook|yahoo|icloud|aol|gmx|proton(mail)?|fastmail|yandex|qq|163)(\.\w{2,3}){1,2}$/i;
const FILE_OR_SITE =
  /\.(html?|php|[jt]s|css|txt|pdf|zip|t?gz|png|jpe?g|gif|svg|webp|com|org|net)$/i;
const PICTURE_OR_PACKAGE = /^v?\d.*\.(png|jpe?g|gif|svg|webp|js|css|t?gz)$/i;
/** Where an archive's link names a list or a mail, or any link names who logs in. */
const BEFORE_NO_PERSON = /(\/list|\/mail-archive\.com|\.mail-archive\.com|\/msgid\/[^/]+|:\/)\/$/;

export interface Masking {
  isSender: (address: string) => boolean;
  /** Whether the archive writes every address as `ann at example.org`. */
  isRespelt?: boolean;
}

interface Found {
  user: string;
  at: string;
  host: string;
  before: string;
  after: string;
}

/** `bob at example.org` reads like "slides at example.org", so something else must speak for an address. */
function isSpeltOut({ user, host, before, after }: Found, { isRespelt }: Masking): boolean {
  if (/(<|mailto:)$/.test(before)) return true;
  if (BEFORE_A_SITE.test(user)) return false;
  if (isRespelt) return true;
  if (host.startsWith('www.') || after.startsWith('/') || FILE_OR_SITE.test(user)) return false;
  const standsAlone = /(^|\n|\()[> ]*$/.test(before) && /^($|\\?\n|\))/.test(after);
  return (
    LEADS_TO_ADDRESS.test(before) ||
    MAIL_PROVIDER.test(host) ||
    /\p{L}[._+]\p{L}/u.test(user.replaceAll('\\', '')) ||
    (standsAlone && /^\p{Ll}/u.test(user))
  );
}

function isAddress(found: Found, masking: Masking): boolean {
  const { user, at, host, before } = found;
  if (at === ' at ') return isSpeltOut(found, masking);
  if (/[([]/.test(at)) return true;
  if (at.startsWith(' ') || /\b(ssh|scp|sftp)( -\S+)* $/.test(before)) return false;
  if (user.includes('=') || !/:\/\/[^\s,]*$/.test(before)) return true;
  const isMailId = /^\d{12}.*[.-]/.test(user);
  return !isMailId && !BEFORE_NO_PERSON.test(before) && !PICTURE_OR_PACKAGE.test(host);
}

function masked(markdown: string, address: RegExp, masking: Masking): string {
  return markdown.replace(
    address,
    (whole, user: string, at: string, host: string, index: number, text: string) => {
      const [, lead = '', name = ''] = /^((?:.*=)?['"]?)(.*)$/.exec(user) ?? [];
      const before = text.slice(Math.max(0, index - 500), index);
      const after = text.slice(index + whole.length, index + whole.length + 2);
      const isMasked =
        isAddress({ user, at, host, before, after }, masking) ||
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

const INLINE_TAG =
  /<\/?(?:a|b|i|u|s|em|strong|span|font|code|tt|small|big|mark|ins|del|sub|sup|wbr)\b[^<>]{0,1000}>/gi;
const PIECE = String.raw`[\p{L}\p{N}_.+@&#;-]+`;
const WORD_WITH_TAGS = new RegExp(
  `${PIECE}(?:(?:${INLINE_TAG.source}){1,10}${PIECE}){0,20}`,
  'giu',
);

/** Moves the tags inside an address behind it, where they cannot hide it from masking. */
export function withWholeAddresses(html: string): string {
  return html.replace(WORD_WITH_TAGS, (word) => {
    const text = word.replace(INLINE_TAG, '');
    return /.(@|&#0*64;|&#x40;|&commat;)[^.]+\../i.test(text.slice(0, 300))
      ? text + (word.match(INLINE_TAG) ?? []).join('')
      : word;
  });
}

/** Without its zero bytes, UTF-16 reads as ASCII does. */
export function mayHoldAddress(bytes: Buffer): boolean {
  return /\w(@|\(a\))[\w-]{2,63}\.[a-z]{2}/i.test(bytes.toString('latin1').replaceAll('\0', ''));
}
