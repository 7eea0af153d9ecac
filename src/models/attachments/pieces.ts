// A file's bytes are stored in pieces, since SQLite reads a whole value to give any part of it.

import { Readable } from 'node:stream';
import pLimit from 'p-limit';
import { giveWay } from '../../base/turns.js';
import type { Reader, Transaction } from '../../db/database.js';

/** The file itself, and an image's two smaller copies. */
export type Part = 'bytes' | 'thumbnail' | 'fitted';

/** A slow reader holds one in memory. */
const PIECE_BYTES = 128 * 1024;

/** However many downloads there are, they take few connections and little of each turn. */
const inTurn = pLimit(2);

export async function insertPieces(
  tx: Transaction,
  id: number,
  part: Part,
  bytes: Buffer,
): Promise<void> {
  for (let start = 0; start < Math.max(bytes.length, 1); start += PIECE_BYTES)
    await tx.$executeRaw`INSERT INTO "AttachmentPiece" ("attachmentId", "part", "start", "bytes")
      VALUES (${id}, ${part}, ${start}, ${bytes.subarray(start, start + PIECE_BYTES)})`;
}

async function pieceAt(db: Reader, id: number, part: Part, start: number): Promise<Buffer> {
  await giveWay();
  const [piece] = await db.$queryRaw<{ bytes: Buffer }[]>`SELECT "bytes" FROM "AttachmentPiece"
    WHERE "attachmentId" = ${id} AND "part" = ${part} AND "start" = ${start}`;
  if (!piece) throw new Error('The file was deleted while it was being read.');
  return piece.bytes;
}

/** Unlike one that is made from a generator, it reads no piece ahead. */
function streamOf(db: Reader, id: number, part: Part, size: number): Readable {
  let start = 0;
  return new Readable({
    highWaterMark: 0,
    read() {
      if (start >= size) this.push(null);
      else
        inTurn(pieceAt, db, id, part, start).then(
          (bytes) => {
            start += bytes.length;
            this.push(bytes);
          },
          (error: unknown) => this.destroy(error as Error),
        );
    },
  });
}

/** A small file at once. A larger one is read only as fast as the stream is. */
export async function openContent(
  db: Reader,
  { id }: { id: number },
  part: Part,
): Promise<{ content: Buffer | Readable; size: number } | undefined> {
  const [first] = await db.$queryRaw<{ bytes: Buffer | null; size: number }[]>`
    SELECT "size", CASE WHEN "size" = length("bytes") THEN "bytes" END AS "bytes"
    FROM "AttachmentPiece",
      (SELECT SUM(length("bytes")) AS "size" FROM "AttachmentPiece" WHERE "attachmentId" = ${id} AND "part" = ${part}) whole
    WHERE "attachmentId" = ${id} AND "part" = ${part} AND "start" = 0`;
  if (!first) return undefined;
  const { bytes, size } = first;
  return {
    content: bytes ?? streamOf(db, id, part, size),
    size,
  };
}

/** All of it in memory, which no request should ask for. */
export async function contentOf(
  db: Reader,
  file: { id: number },
  part: Part,
): Promise<Buffer | undefined> {
  const { content } = (await openContent(db, file, part)) ?? {};
  return content instanceof Readable
    ? Buffer.concat((await content.toArray()) as Buffer[])
    : content;
}
