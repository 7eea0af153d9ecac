import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { charsetOfFile, decode, toWindows1252 } from '../../src/base/encodings.js';
import { scratchFolder } from '../support/environment.js';

const TEXT = 'The “café” in the square is open for all of the members';

test.each([
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-8 that declares Latin-1', Buffer.from(TEXT), 'latin1'],
  ['UTF-16 without a mark', Buffer.from(TEXT, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['Windows-1252', toWindows1252(TEXT)],
  ['Windows-1252 that declares Latin-1', toWindows1252(TEXT), 'latin1'],
])('%s is read', (_, bytes, declared) => {
  expect(decode(bytes, declared)).toBe(TEXT);
});

test('a file is UTF-8 also where a piece of it ends within a character', async () => {
  const file = join(scratchFolder(), 'names.csv');
  writeFileSync(file, `${'a'.repeat(2 ** 16 - 1)}Łukasz\nAnn\n`);
  expect([await charsetOfFile(file), await charsetOfFile(file, 'latin1')]).toEqual([
    'UTF-8',
    'UTF-8',
  ]);
});

test('a password with a character that Windows-1252 lacks never becomes one with a question mark', () => {
  expect([toWindows1252('a€'), toWindows1252('a好')]).toEqual([Buffer.of(0x61, 0x80), undefined]);
});
