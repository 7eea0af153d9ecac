// Pages wait in the cache compressed. It then holds five times as many, and unpacking one costs a
// twentieth of rendering it.

import { gunzipSync, gzipSync } from 'node:zlib';

export function gzip(content: Buffer | string): Buffer {
  // Half the time of level 4 with zlib's usual tables, for a twentieth more bytes.
  // The window stays at its widest, to reach from a thread's structured data back to its posts.
  const packed = gzipSync(content, { level: 2, memLevel: 6 });
  // zlib's result is a view of a larger buffer, which would be kept with it.
  const copy = Buffer.allocUnsafeSlow(packed.length);
  packed.copy(copy);
  return copy;
}

/** A gzip stream ends with its unpacked length, so one buffer will do. */
export function gunzip(packed: Buffer): Buffer {
  return gunzipSync(packed, { chunkSize: packed.readUInt32LE(packed.length - 4) + 64 });
}
