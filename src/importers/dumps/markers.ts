// What a dump says of itself, in comments and settings: how its text is written, and how it will end.

import { decoderFor, utf8OrLatin1, type Decoder } from './charsets.js';

/** A file that has the first of a pair, and not the second after it, was cut off between two statements. */
const PAIRS: [opening: RegExp, closing: RegExp][] = [
  [/^ ?(MySQL|MariaDB) dump \d/, /^ ?Dump completed/],
  [/^ ?PostgreSQL database dump\s*$/, /^ ?PostgreSQL database dump complete/],
  [/^ ?Adminer \d/, /^ ?\d{4}-\d\d-\d\d \d\d:/],
  [/SET @OLD_CHARACTER_SET_CLIENT\b/i, /SET CHARACTER_SET_CLIENT ?= ?(IFNULL\()?@OLD_/i],
  [/^(START TRANSACTION|BEGIN)\b/i, /^COMMIT\b/i],
  [/^LOCK TABLES/i, /^UNLOCK TABLES/i],
];
const CHARSET = /^(?:\/\*!\d+ )?SET (?:NAMES|client_encoding =) '?([\w-]+)/i;
const NOT_MYSQL =
  /^(SET (client_encoding|standard_conforming_strings = on)|BEGIN TRANSACTION|PRAGMA)/i;

export class Markers {
  decode: Decoder = utf8OrLatin1;
  isMysql = true;
  private readonly awaited = new Set<RegExp>();

  get isWhole(): boolean {
    return this.awaited.size === 0;
  }

  note(text: string): void {
    for (const [opening, closing] of PAIRS) {
      if (opening.test(text)) this.awaited.add(closing);
      else if (closing.test(text)) this.awaited.delete(closing);
    }
    const charset = CHARSET.exec(text)?.[1];
    if (charset) this.decode = decoderFor(charset);
    if (NOT_MYSQL.test(text)) this.isMysql = false;
  }
}
