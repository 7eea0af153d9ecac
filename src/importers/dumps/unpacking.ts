import { createReadStream, statSync } from 'node:fs';
import { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { charsetOf, decodeStream } from '../../base/encodings.js';
import type { Progress } from '../writer/run.js';

export type Bytes = AsyncIterable<Buffer>;

/** Enough to see the mark of a tar archive. */
const START_BYTES = 512;
const OTHER_PACKINGS: [RegExp, string][] = [
  [/^PK[^ -~]{2}/, 'a zip archive. Unpack it first'],
  [/^(BZh\d|\xFD7zXZ|7z\xBC\xAF|\x28\xB5\x2F\xFD)/, 'packed, but not by gzip. Unpack it first'],
  [/^PGDMP/, 'in pg_dump’s custom format. Turn it into SQL with pg_restore --file'],
];

export const isTar = (start: string): boolean => start.startsWith('ustar', 257);

export class OtherPacking extends Error {}

/** The first bytes, one to a character, and then all of them. */
export async function peek(bytes: Bytes): Promise<[start: string, all: Bytes]> {
  const iterator = bytes[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  while (start.length < START_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* all(): AsyncGenerator<Buffer> {
    yield start;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [start.toString('latin1', 0, START_BYTES), all()];
}

async function* gunzipped(bytes: Bytes): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: 65_536 });
  Readable.from(bytes, { objectMode: false })
    .on('error', (error) => gunzip.destroy(error))
    .pipe(gunzip);
  try {
    yield* gunzip as Bytes;
  } catch (cause) {
    const { code = '' } = cause as NodeJS.ErrnoException;
    if (!code.startsWith('Z_')) throw cause;
    const fault = code === 'Z_BUF_ERROR' ? 'cut off' : 'damaged';
    throw new Error(`it is ${fault}, and cannot be unpacked to its end`, { cause });
  }
}

async function* inUtf8(bytes: Bytes, charset: string): AsyncGenerator<Buffer> {
  for await (const text of decodeStream(bytes, charset)) yield Buffer.from(text);
}

async function* withoutBom(bytes: Bytes): AsyncGenerator<Buffer> {
  let skip = 3;
  for await (const chunk of bytes) {
    yield chunk.subarray(skip);
    skip = 0;
  }
}

/** Goes by content and not by name. A web server can have gzipped a download twice, and PowerShell writes UTF-16. */
export async function unpacked(bytes: Bytes, layers = 3): Promise<Bytes> {
  const [start, all] = await peek(bytes);
  if (start.startsWith('\x1F\x8B') && layers > 0) return unpacked(gunzipped(all), layers - 1);
  const packing = OTHER_PACKINGS.find(([mark]) => mark.test(start));
  if (packing) throw new OtherPacking(`it is ${packing[1]}`);
  const charset = charsetOf(Buffer.from(start, 'latin1'));
  if (charset.startsWith('UTF-16') && !isTar(start)) return inUtf8(all, charset);
  return start.startsWith('\xEF\xBB\xBF') ? withoutBom(all) : all;
}

export function readUnpacked(file: string, progress: Progress): Promise<Bytes> {
  const { size } = statSync(file);
  async function* counted(): AsyncGenerator<Buffer> {
    let done = 0;
    for await (const chunk of createReadStream(file) as Bytes) {
      yield chunk;
      if (size > 0) progress((done += chunk.length) / size);
    }
  }
  return unpacked(counted());
}
