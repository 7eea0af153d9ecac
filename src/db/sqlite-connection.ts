import type Sqlite from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import type { Statement } from './sql.js';

type Row = Record<string, unknown>;

export interface Prepared {
  isReadOnly: boolean;
  rows(values: Statement['values']): Row[];
  execute(values: Statement['values']): number;
}

const READERS: Record<string, (value: number) => unknown> = {
  DATETIME: (value) => new Date(value),
  BOOLEAN: Boolean,
};

/** The driver binds every number as a float, which a full-text table cannot look up as a row's id. */
function stored(value: unknown): unknown {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (value instanceof Date) return stored(value.getTime());
  if (typeof value === 'boolean') return BigInt(value);
  return Array.isArray(value) ? JSON.stringify(value) : value;
}

function prepare(db: Sqlite.Database, text: string): Prepared {
  const statement = db.prepare<unknown[], unknown[]>(text);
  const columns = (statement.reader ? statement.raw().columns() : []).map(({ name, type }) => ({
    name,
    read: READERS[type ?? ''],
  }));
  // Copies of one object share a shape, which the driver's own rows do not.
  const blank: Row = Object.fromEntries(columns.map(({ name }) => [name, null]));
  function asRow(cells: unknown[]): Row {
    const row = { ...blank };
    columns.forEach(
      ({ name, read }, at) =>
        (row[name] = read && cells[at] !== null ? read(cells[at] as number) : cells[at]),
    );
    return row;
  }
  const execute = (values: unknown[]) => statement.run(values.map(stored)).changes;
  return {
    isReadOnly: statement.readonly,
    execute,
    rows(values) {
      if (statement.reader) return statement.all(values.map(stored)).map(asRow);
      execute(values);
      return [];
    },
  };
}

/** Keeps the statements that were used last. */
export function preparing(db: Sqlite.Database): (text: string) => Prepared {
  const statements = new LRUCache<string, Prepared>({
    max: 200,
    maxSize: 200_000,
    sizeCalculation: (_, text) => text.length,
    memoMethod: (text) => prepare(db, text),
  });
  return (text) => statements.memo(text);
}
