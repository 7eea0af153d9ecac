import { isAscii, isUtf8 } from 'node:buffer';
import { decode, isCharset, toWindows1252 } from '../../base/encodings.js';

/** Takes a string that has one character for each byte. */
type Decoder = (bytes: string) => string;

const NOT_ASCII = /[^\0-\x7F]/;
/** These say nothing of bytes that are not UTF-8, which old boards kept in MySQL's default. */
const AS_STORED = /^(utf-?8|binary|sql_ascii|default)/i;
/** A character's second byte can be a backslash or a quote, which the scanner would take for one. */
const UNSAFE = /^(gbk|gb18030|big5|sjis|cp932|ucs2|utf16|utf32)/i;
/** A column that was too short can have cut UTF-8's last character in two. */
const CUT = /(?:[\xC2-\xF4]|[\xE0-\xF4][\x80-\xBF]{1,2})$/;

export function decoderFor(name = 'default'): Decoder {
  const charset = AS_STORED.test(name) ? 'latin1' : name;
  if (UNSAFE.test(charset) || !isCharset(charset))
    throw new Error(
      `its text is in ${charset}, which cannot be read. Export it again as UTF-8 (mysqldump --default-character-set=utf8mb4)`,
    );
  return (value) => {
    if (!NOT_ASCII.test(value)) return value;
    const bytes = Buffer.from(value, 'latin1');
    const start = isUtf8(bytes) ? bytes : Buffer.from(value.replace(CUT, ''), 'latin1');
    return decode(!isAscii(start) && isUtf8(start) ? start : bytes, charset);
  };
}

/** How the first two bytes of a character in UTF-8 read as Windows-1252. */
const MISREAD = /[\xC2-\xF4][\x80-\xBF\u0152-\u02DC\u2013-\u2122]/;

/** "CafÃ©" as "Café". Text stays as it is unless all of it reads that way. */
export function withoutDoubleEncoding(text: string): string {
  const bytes = MISREAD.test(text) ? toWindows1252(text) : undefined;
  return bytes && isUtf8(bytes) ? withoutDoubleEncoding(bytes.toString()) : text;
}
