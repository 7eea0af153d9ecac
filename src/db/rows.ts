// Statements that write, with checked columns. Prisma works out a plan for each shape of query, which
// in a reply or an import costs more than the write.

import type { Prisma, Transaction } from './database.js';
import { ABOUT, Query, returning, table, type Column, type Model, type Table } from './select.js';
import { noSql, PLANNED_EACH_TIME, rawSql, sql, sqlList, type Sql } from './sql.js';

type NewRow<M extends Model> = Exclude<
  Prisma.TypeMap['model'][M]['operations']['createMany']['args']['data'],
  unknown[]
>;

type Changes<M extends Model> = {
  [Name in keyof NewRow<M>]?: NewRow<M>[Name] | Sql<NewRow<M>[Name]>;
};

type Target<M extends Model> = Sql & { [ABOUT]: { model: M } };

const ROWS_AT_ONCE = 500;

const quoted = (columns: string[]): Sql => rawSql(`"${columns.join('", "')}"`);

const assignments = (changes: object): Sql =>
  sqlList(Object.entries(changes).map(([column, value]) => sql`${quoted([column])} = ${value}`));

/** The first row, or the query, says which columns are given. */
export function insert<M extends Model>(
  into: Target<M>,
  rows: NoInfer<NewRow<M>[] | Query<NewRow<M>>>,
): Sql {
  if (rows instanceof Query) return sql`INSERT INTO ${into} (${quoted(rows.names)}) ${rows}`;
  const columns = Object.keys(rows[0] ?? {}) as (keyof NewRow<M> & string)[];
  const values = rows.map((row) => sql`(${sqlList(columns.map((column) => row[column] ?? null))})`);
  // Each number of rows is a statement of its own.
  return sql`INSERT INTO ${into} (${quoted(columns)}) VALUES ${sqlList(values)}${rows.length > 1 ? PLANNED_EACH_TIME : noSql}`;
}

/** To be followed by WHERE. */
export function update<M extends Model>(target: Target<M>, changes: NoInfer<Changes<M>>): Sql {
  return sql`UPDATE ${target} SET ${assignments(changes)}`;
}

/** Follows an insertion. `changes` is given the row that was to be added. */
export function onConflict<M extends Model>(
  target: Target<M>,
  key: NoInfer<Column<M>>[],
  changes: (excluded: Table<M>) => NoInfer<Changes<M>>,
): Sql {
  const excluded = table(target[ABOUT].model, 'excluded');
  return sql`ON CONFLICT (${quoted(key)}) DO UPDATE SET ${assignments(changes(excluded))}`;
}

/** Returns the new ids in order, for a table that has them. */
export async function insertRows<M extends Model>(
  tx: Transaction,
  model: M,
  rows: NewRow<M>[],
  key?: 'id' & Column<M>,
): Promise<number[]> {
  if (rows.length === 0) return [];
  const insertion = insert(table(model), rows);
  if (!key) return tx.execute(insertion).then(() => []);
  const made = await tx.rows(returning(insertion, { id: sql<number>`"id"` }));
  // Rows get rising ids in the order given, but may be returned in any.
  return made.map(({ id }) => id).sort((a, b) => a - b);
}

/** For any number of rows, of which one statement could bind only so many. */
export async function insertInBatches<M extends Model>(
  tx: Transaction,
  model: M,
  rows: NewRow<M>[],
): Promise<void> {
  for (let start = 0; start < rows.length; start += ROWS_AT_ONCE)
    await insertRows(tx, model, rows.slice(start, start + ROWS_AT_ONCE));
}

/** Where a row with the same `key` is there already, only its `column` is set. */
export async function upsertRows<M extends Model>(
  tx: Transaction,
  model: M,
  rows: NewRow<M>[],
  key: Column<M>[],
  column: Column<M>,
): Promise<void> {
  if (rows.length === 0) return;
  const into = table(model);
  const changes = (excluded: Table<M>) =>
    ({ [column]: Reflect.get(excluded, column) }) as Changes<M>;
  await tx.execute(sql`${insert(into, rows)} ${onConflict(into, key, changes)}`);
}

export async function updateRow<M extends Model>(
  tx: Transaction,
  model: M,
  id: number,
  changes: Changes<M>,
): Promise<void> {
  await tx.execute(sql`${update(table(model), changes)} WHERE "id" = ${id}`);
}
