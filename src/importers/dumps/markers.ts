// What a dump says of itself, in comments and settings: how its text is written, and how it will end.

import { decoderFor } from './charsets.js';

/** A file that has the first of a pair, and not the second after it, was cut off between two statements. */
const PAIRS: [opening: RegExp, closing: RegExp][] = [
  [/^ ?(MySQL|MariaDB) dump 10\.(1[1-9]|[2-9]\d)/, /^ ?Dump completed/],
  [/^ ?Database dump of tables in/, /^ ?Done\b/],
  [/^ ?PostgreSQL database dump\s*$/, /^ ?PostgreSQL database dump complete/],
  [/^ ?Adminer \d/, /^ ?\d{4}-\d\d-\d\d \d\d:/],
  [/SET @OLD_CHARACTER_SET_CLIENT\b/i, /SET CHARACTER_SET_CLIENT ?= ?(IFNULL\()?@OLD_/i],
  [/^(START TRANSACTION|BEGIN)\b/i, /^COMMIT\b/i],
  [/^LOCK TABLES/i, /^UNLOCK TABLES/i],
];
/** phpMyAdmin before 3.4 mostly wrote the first of its pair without the second. */
const NEVER_CLOSES = /^ ?version (2\.|3\.[0-3]\.)/;
const CHARSET = /^(?:\/\*!\d+ )?SET (?:NAMES|client_encoding =) '?([\w-]+)/i;
const NOT_MYSQL =
  /^(SET (client_encoding|standard_conforming_strings = on)|BEGIN TRANSACTION|PRAGMA)/i;

export class Markers {
  decode = decoderFor();
  isMysql = true;
  private readonly awaited = new Set<RegExp>();

  private neverCloses = false;

  get isWhole(): boolean {
    return this.neverCloses || this.awaited.size === 0;
  }

  note(text: string): void {
    for (const [opening, closing] of PAIRS) {
      if (opening.test(text)) this.awaited.add(closing);
      else if (closing.test(text)) this.awaited.delete(closing);
    }
    this.neverCloses ||= NEVER_CLOSES.test(text);
    const charset = CHARSET.exec(text)?.[1];
    if (charset) this.decode = decoderFor(charset);
    if (NOT_MYSQL.test(text)) this.isMysql = false;
  }
}
