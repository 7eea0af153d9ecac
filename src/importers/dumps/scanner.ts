// Splits a dump into tokens. Its text has one character for each byte, as a dump need not be valid in any encoding.

export type TokenKind = 'word' | 'name' | 'string' | 'mark' | 'end';

/** Thrown where a token may go on in bytes that have not been read yet. */
export const NEEDS_MORE = new Error('it is cut off in the middle of a statement');

/** No token is decided on less than this, unless the file ends. */
const LOOKAHEAD = 100;
const SPACE = /[ \t\r\n\f\v]*/y;
const WORD = /\d+(?:\.\d+)?(?:e[-+]?\d+)?\b|[\w$@\x80-\xFF]+/iy;
const DOLLAR_QUOTE = /\$\w{0,60}\$/y;
/** psql's own commands, and what mysqldump says on a terminal that was sent to the file. */
const LINE_COMMENT = /--|#|\\[a-z]|mysqldump: \[Warning|Warning: Using|Enter password:/y;
const ESCAPES: Record<string, string> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1A',
  '%': '\\%',
  _: '\\_',
};

export class Scanner {
  text = '';
  at = 0;
  isAtLastBytes = false;
  /** Otherwise they are the SQL standard's, in which a backslash is just a character. */
  hasMysqlStrings = true;
  /** Of the token that `next` gave last. */
  kind: TokenKind = 'end';

  constructor(private readonly onComment: (text: string) => void) {}

  /** The text from here up to `end`, which is passed too. */
  through(end: string): string {
    const index = this.text.indexOf(end, this.at);
    if (index < 0 && !(this.isAtLastBytes && end === '\n')) throw NEEDS_MORE;
    const passed = this.text.slice(this.at, index < 0 ? undefined : index);
    this.at = index < 0 ? this.text.length : index + end.length;
    return passed;
  }

  next(): string {
    for (;;) {
      if (this.text.charCodeAt(this.at) <= 0x20) this.match(SPACE);
      if (!this.isAtLastBytes && this.at + LOOKAHEAD > this.text.length) throw NEEDS_MORE;
      const first = this.text.charAt(this.at);
      if (first === ',' || first === '(' || first === ')') return this.mark(first);
      if (first === "'" || first === '"' || first === '`') return this.quoted(first);
      if (this.match(LINE_COMMENT)) this.onComment(this.through('\n'));
      else if (this.text.startsWith('/*', this.at)) this.onComment(this.through('*/'));
      else return this.unquoted(first);
    }
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return '';
    if (pattern.lastIndex === this.text.length && !this.isAtLastBytes) throw NEEDS_MORE;
    return this.text.slice(this.at, (this.at = pattern.lastIndex));
  }

  private mark(character: string): string {
    this.kind = character ? 'mark' : 'end';
    this.at += character.length;
    return character;
  }

  private unquoted(first: string): string {
    const dollars = first === '$' && !this.hasMysqlStrings && this.match(DOLLAR_QUOTE);
    this.kind = dollars ? 'string' : 'word';
    return dollars ? this.through(dollars) : this.match(WORD) || this.mark(first);
  }

  private quoted(quote: string): string {
    const { text } = this;
    const isString = quote === "'" || (quote === '"' && this.hasMysqlStrings);
    const hasEscapes = isString && this.hasMysqlStrings;
    const start = this.at + 1;
    let end = start;
    for (; ; end++) {
      end = text.indexOf(quote, end);
      if (end < 0 || (end === text.length - 1 && !this.isAtLastBytes)) throw NEEDS_MORE;
      let backslashes = 0;
      while (hasEscapes && text[end - 1 - backslashes] === '\\') backslashes++;
      if (backslashes % 2 === 1) continue;
      if (text[end + 1] !== quote) break;
      end++;
    }
    this.at = end + 1;
    this.kind = isString ? 'string' : 'name';
    const inner = text.slice(start, end);
    if (!hasEscapes || !inner.includes('\\')) return inner.replaceAll(quote + quote, quote);
    return inner.replace(quote === "'" ? /\\([^])|''/g : /\\([^])|""/g, (_, letter?: string) =>
      letter === undefined ? quote : (ESCAPES[letter] ?? letter),
    );
  }
}
