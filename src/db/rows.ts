// Prisma works out a plan for each shape of query. These are for the writes where that costs more than the write.

import { join, raw, sqltag as sql } from '@prisma/client/runtime/client';
import type { Prisma, Transaction } from './database.js';

type Row<Model extends Prisma.ModelName> = Exclude<
  Prisma.TypeMap['model'][Model]['operations']['createMany']['args']['data'],
  unknown[]
>;

/** The first row says which columns are given. Returns the new ids in order, for a table that has them. */
export async function insertRows<Model extends Prisma.ModelName>(
  tx: Transaction,
  table: Model,
  rows: Row<Model>[],
  key?: 'id',
): Promise<number[]> {
  const columns = Object.keys(rows[0] ?? {}) as (keyof Row<Model> & string)[];
  if (columns.length === 0) return [];
  const into = raw(`"${table}" ("${columns.join('", "')}")`);
  const values = join(
    rows.map((row) =>
      join(
        columns.map((column) => row[column] ?? null),
        ',',
        '(',
        ')',
      ),
    ),
  );
  if (!key) return tx.$executeRaw`INSERT INTO ${into} VALUES ${values}`.then(() => []);
  const made = await tx.$queryRaw<
    { id: number }[]
  >`INSERT INTO ${into} VALUES ${values} RETURNING "id"`;
  // Rows get rising ids in the order given, but may be returned in any.
  return made.map(({ id }) => id).sort((a, b) => a - b);
}

export async function updateRow<Model extends Prisma.ModelName>(
  tx: Transaction,
  table: Model,
  id: number,
  changes: Partial<Row<Model>>,
): Promise<void> {
  const settings = Object.entries(changes).map(
    ([column, value]) => sql`${raw(`"${column}"`)} = ${value}`,
  );
  await tx.$executeRaw`UPDATE ${raw(`"${table}"`)} SET ${join(settings)} WHERE "id" = ${id}`;
}
