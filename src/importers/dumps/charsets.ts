import { isUtf8 } from 'node:buffer';
import { fromWindows1252, toWindows1252 } from '../../base/encodings.js';

/** Takes a string that has one character for each byte. */
export type Decoder = (bytes: string) => string;

/** MySQL's and PostgreSQL's names for the character sets that have one byte a character. */
const SINGLE_BYTE: Record<string, string> = {
  latin2: 'iso-8859-2',
  latin5: 'iso-8859-9',
  latin7: 'iso-8859-13',
  greek: 'iso-8859-7',
  hebrew: 'iso-8859-8',
  koi8r: 'koi8-r',
  koi8u: 'koi8-u',
  tis620: 'windows-874',
  cp1250: 'windows-1250',
  cp1251: 'windows-1251',
  cp1256: 'windows-1256',
  cp1257: 'windows-1257',
};

const NOT_ASCII = /[^\0-\x7F]/;

/** Old boards kept UTF-8 in latin1 columns and the other way round, and only UTF-8 looks like UTF-8. */
export const utf8OrLatin1: Decoder = (bytes) => {
  if (!NOT_ASCII.test(bytes)) return bytes;
  const buffer = Buffer.from(bytes, 'latin1');
  if (isUtf8(buffer)) return buffer.toString();
  // A column that was too short can have cut the last character in two.
  const start = buffer.toString().replace(/\uFFFD$/, '');
  return NOT_ASCII.test(start) && !start.includes('\uFFFD') ? start : fromWindows1252(bytes);
};

export function decoderFor(charset: string): Decoder {
  const name = charset.toLowerCase();
  if (/^(utf-?8|latin1|win1252|binary|ascii|sql_ascii|default)/.test(name)) return utf8OrLatin1;
  if (!Object.hasOwn(SINGLE_BYTE, name))
    throw new Error(
      `its text is in ${charset}, which cannot be read. Export it again as UTF-8 (mysqldump --default-character-set=utf8mb4)`,
    );
  const decoder = new TextDecoder(SINGLE_BYTE[name]);
  return (bytes) => (NOT_ASCII.test(bytes) ? decoder.decode(Buffer.from(bytes, 'latin1')) : bytes);
}

/** How the first two bytes of a character in UTF-8 read as Windows-1252. */
const MISREAD = /[\xC2-\xF4][\x80-\xBF\u0152-\u02DC\u2013-\u2122]/;

/** "CafÃ©" as "Café". Text stays as it is unless all of it reads that way. */
export function withoutDoubleEncoding(text: string): string {
  const bytes = MISREAD.test(text) ? toWindows1252(text) : undefined;
  return bytes && isUtf8(bytes) ? withoutDoubleEncoding(bytes.toString()) : text;
}
