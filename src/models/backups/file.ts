// A backup is gzipped JSON lines, followed by the SHA-256 of those compressed bytes in hexadecimal.
// The lines are a header, then for each table a heading and its rows.

import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';
import type { Value } from '../../db/transfer.js';

export const FORMAT = { format: 'stoa-backup', version: 1 };
const DIGEST_LENGTH = 64;

export const header = z.object({
  format: z.literal(FORMAT.format),
  version: z.int(),
  migrations: z.array(z.string()),
  /** What second factors and passkeys depend on: a digest of SECRET, and the forum's host. */
  secret: z.string(),
  host: z.string(),
  /** Its whole BASE_URL, which 0.1 and 0.2 did not write. */
  address: z.string().optional(),
});

export const heading = z.object({
  /** Its name at the time. It goes into SQL, and no table of a backup begins otherwise. */
  table: z.string().regex(/^[A-Z][A-Za-z]*$/),
  columns: z.array(z.string()).min(1),
  lastId: z.int().min(0),
});

export type Line = z.infer<typeof header> | z.infer<typeof heading> | Value[];

async function* chunksOf(lines: AsyncIterable<Line>): AsyncGenerator<string> {
  let chunk = '';
  for await (const line of lines) {
    chunk += `${JSON.stringify(line)}\n`;
    if (chunk.length < 2 ** 16) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

export async function* packBackupLines(lines: AsyncIterable<Line>): AsyncGenerator<Buffer> {
  const hash = createHash('sha256');
  const source = Readable.from(chunksOf(lines), { objectMode: false });
  for await (const bytes of pipeline(
    source,
    createGzip({ level: 3 }),
    () => undefined,
  ) as AsyncIterable<Buffer>) {
    hash.update(bytes);
    yield bytes;
  }
  yield Buffer.from(hash.digest('hex'));
}

export async function isWhole(file: string): Promise<boolean> {
  const end = statSync(file).size - DIGEST_LENGTH;
  if (end <= 0) return false;
  const hash = createHash('sha256');
  for await (const bytes of createReadStream(file, { end: end - 1 }) as AsyncIterable<Buffer>)
    hash.update(bytes);
  return (await createReadStream(file, { start: end }).toArray()).join('') === hash.digest('hex');
}

/** Checks the whole file before it gives the first line. */
export async function* readBackupLines(
  file: string,
  progress?: (fraction: number) => void,
): AsyncGenerator {
  const end = statSync(file).size - DIGEST_LENGTH;
  if (!(await isWhole(file)))
    throw new Error(`${file} is not a Stoa backup, or has been cut short or altered`);
  const source = createReadStream(file, { end: end - 1 });
  const text = pipeline(source, createGunzip({ chunkSize: 2 ** 18 }), () => undefined).setEncoding(
    'utf8',
  );
  let rest = '';
  for await (const chunk of text as AsyncIterable<string>) {
    const lines = chunk.split('\n');
    lines[0] = rest + (lines[0] ?? '');
    rest = lines.pop() ?? '';
    for (const line of lines) yield JSON.parse(line);
    progress?.(source.bytesRead / end);
  }
}
