// Bytes become text here, and nowhere else.

import { isAscii, isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import type Chardet from 'chardet';
import type { Iconv } from 'iconv-lite';

// On first use, as a server that meets only UTF-8 can spare their 9 MB.
const require = createRequire(import.meta.url);
const iconv = () => (require('iconv-lite') as { default: Iconv }).default;
const chardet = () => require('chardet') as typeof Chardet;

const UTF_8 = 'UTF-8';

export const isCharset = (name: string): boolean => iconv().encodingExists(name);

/**
 * What is valid UTF-8 is UTF-8 whatever it declares, as an editor that saves it so leaves the
 * declaration as it was. Text has no NUL, though, unless it is in UTF-16.
 */
export function charsetOf(bytes: Buffer, declared?: string): string {
  if (isUtf8(bytes) && (declared || !bytes.includes(0))) return UTF_8;
  return declared ?? chardet().detect(bytes) ?? UTF_8;
}

export function decode(bytes: Buffer, declared?: string): string {
  const charset = charsetOf(bytes, declared);
  return charset === UTF_8
    ? bytes.toString().replace(/^\uFEFF/, '')
    : iconv().decode(bytes, charset);
}

/** By its first piece that is not plain ASCII. */
export async function charsetOfFile(file: string, declared?: string): Promise<string> {
  let sample: Buffer | undefined;
  for await (const bytes of createReadStream(file) as AsyncIterable<Buffer>) {
    // The piece may end within a character, which the next line break cannot.
    if (sample)
      return charsetOf(
        Buffer.concat([sample, bytes.subarray(0, bytes.indexOf('\n') + 1 || undefined)]),
        declared,
      );
    if (!isAscii(bytes) || bytes.includes(0)) sample = bytes;
  }
  return sample ? charsetOf(sample, declared) : UTF_8;
}

export async function* decodeStream(
  pieces: AsyncIterable<Buffer>,
  charset: string,
  name = 'it',
): AsyncGenerator<string> {
  const decoder = iconv().getDecoder(charset, { fatal: true });
  try {
    for await (const bytes of pieces) yield decoder.write(bytes);
    yield decoder.end() ?? '';
  } catch (cause) {
    if (!(cause instanceof TypeError)) throw cause;
    throw new Error(`${name} is not valid ${charset} throughout. Save it as UTF-8`, { cause });
  }
}

/** Nothing if the text has a character that Windows-1252 lacks. */
export function toWindows1252(text: string): Buffer | undefined {
  const bytes = iconv().encode(text, 'windows-1252');
  return iconv().decode(bytes, 'windows-1252') === text ? bytes : undefined;
}

/** The mail parser uses Node's decoder, which in Node 20 leaves `€`, `“` and their like as control characters. */
export const withoutC1Controls = (text: string): string =>
  text.replace(/[\x80-\x9F]+/g, (run) => decode(Buffer.from(run, 'latin1'), 'windows-1252'));
