// A file's bytes are stored in pieces, since SQLite reads a whole value to give any part of it.

import { Readable } from 'node:stream';
import pLimit from 'p-limit';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Reader, Transaction } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { insertRows } from '../../db/rows.js';
import { select, sum, table } from '../../db/select.js';
import { sql, type Sql } from '../../db/sql.js';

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
    await insertRows(tx, 'AttachmentPiece', [
      {
        attachmentId: id,
        part,
        start,
        bytes: bytes.subarray(start, start + PIECE_BYTES) as Buffer<ArrayBuffer>,
      },
    ]);
}

const piece = table('AttachmentPiece');

const ofPart = (attachmentId: number, part: Part): Sql => matches(piece, { attachmentId, part });

async function pieceAt(db: Reader, id: number, part: Part, start: number): Promise<Buffer> {
  await yieldToEventLoop();
  const [row] = await db.rows(
    select({
      bytes: piece.bytes,
    })`FROM ${piece} WHERE ${ofPart(id, part)} AND ${piece.start} = ${start}`,
  );
  if (!row) throw new Error('The file was deleted while it was being read.');
  return row.bytes;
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
  const length = sql<number>`length(${piece.bytes})`;
  const whole = select({ size: sum(length) })`FROM ${piece} WHERE ${ofPart(id, part)}`.as('whole');
  const ifWhole = sql<Buffer | null>`CASE WHEN ${whole.size} = ${length} THEN ${piece.bytes} END`;
  const [row] = await db.rows(
    select(whole, {
      bytes: ifWhole,
    })`FROM ${piece}, ${whole} WHERE ${ofPart(id, part)} AND ${piece.start} = 0`,
  );
  if (!row) return undefined;
  const { bytes, size } = row;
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
