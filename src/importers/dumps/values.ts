// The values of one row, as an INSERT or a COPY writes them. Each is bytes, or null.

import { NEEDS_MORE, type Scanner } from './scanner.js';

export type Value = string | null;

const WORDS: Record<string, Value> = { NULL: null, DEFAULT: null, TRUE: '1', FALSE: '0' };
const COPY_ESCAPES: Record<string, string> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

const fromHex = (digits: string): string => Buffer.from(digits, 'hex').toString('latin1');

function fromWord(word: string): Value {
  if (/^\d/.test(word)) return /^0x/i.test(word) ? fromHex(word.slice(2)) : word;
  return WORDS[word.toUpperCase()] ?? null;
}

/** `before` is the word that leads to it, as in `X'1f'`, `UNHEX('1f')` and `_binary 'a'`. */
function fromString(text: string, before: string): string {
  if (/^(x|unhex)$/i.test(before)) return fromHex(text);
  return /^b$/i.test(before) ? String(parseInt(text, 2)) : text;
}

/** Reads on from a row's opening bracket. No expression is worked out, except that strings are joined. */
export function insertedValues(scanner: Scanner): Value[] {
  const values: Value[] = [];
  let [value, word, sign, depth]: [Value, string, string, number] = [null, '', '', 0];
  for (;;) {
    const token = scanner.next();
    const { kind } = scanner;
    if (kind === 'end') throw NEEDS_MORE;
    if (kind === 'word') {
      const meant = fromWord((word = token));
      if (meant !== null) value = sign + meant;
    } else if (kind !== 'mark') [value, word] = [(value ?? '') + fromString(token, word), ''];
    else if (token === '-') sign = token;
    else if (token === '(') depth++;
    else if (token === ')' && depth > 0) depth--;
    else if (token === ';') throw new Error('a row has no closing bracket');
    else if (depth === 0 && (token === ',' || token === ')')) {
      values.push(value);
      if (token === ')') return values;
      [value, word, sign] = [null, '', ''];
    }
  }
}

export function copiedValues(line: string): Value[] {
  return line
    .split('\t')
    .map((field) =>
      field === '\\N'
        ? null
        : field.replace(/\\([0-7]{1,3}|x[\da-f]{1,2}|.)/gi, (_, code: string) =>
            /^(\d|x.)/.test(code)
              ? String.fromCharCode(Number(code.startsWith('x') ? `0${code}` : `0o${code}`) & 255)
              : (COPY_ESCAPES[code] ?? code),
          ),
    );
}
