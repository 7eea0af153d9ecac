// Prisma's raw queries, run as prepared statements on its own connection. They mean the same, and cost
// a tenth as much, which is most of what the hot pages cost.

import { sqltag } from '@prisma/client/runtime/client';
import type Sqlite from 'better-sqlite3';
import { LRUCache } from 'lru-cache';

type Row = Record<string, unknown>;
type Raw = (strings: TemplateStringsArray, ...values: unknown[]) => Promise<unknown>;

const READERS: Record<string, (value: number) => unknown> = {
  DATETIME: (value) => new Date(value),
  BOOLEAN: Boolean,
};

const stored = (value: unknown): unknown =>
  value instanceof Date || typeof value === 'boolean' ? Number(value) : value;

function prepare(db: Sqlite.Database, text: string): (values: unknown[]) => unknown {
  const statement = db.prepare<unknown[], unknown[]>(text).safeIntegers(false);
  if (!statement.reader) return (values) => statement.run(values).changes;
  const columns = statement
    .raw()
    .columns()
    .map(({ name, type }) => ({ name, read: READERS[type ?? ''] }));
  // Copies of one object share a shape, which the driver's own rows do not.
  const blank: Row = Object.fromEntries(columns.map(({ name }) => [name, null]));
  return (values) =>
    statement.all(values).map((cells) => {
      const row = { ...blank };
      columns.forEach(
        ({ name, read }, at) =>
          (row[name] = read && cells[at] !== null ? read(cells[at] as number) : cells[at]),
      );
      return row;
    });
}

/** Returns what gives a client on this connection, or a transaction, the quick `$queryRaw` and `$executeRaw`. */
export function withPreparedStatements(
  db: Sqlite.Database,
  trace: (query: string) => void,
): <Client extends object>(client: Client, isTransaction?: boolean) => Client {
  const statements = new LRUCache<string, ReturnType<typeof prepare>>({
    max: 200,
    maxSize: 200_000,
    sizeCalculation: (_, text) => text.length,
    memoMethod: (text) => prepare(db, text),
  });
  const raw: Raw = (strings, ...given) =>
    new Promise((resolve) => {
      const { sql: text, values } = sqltag(strings, ...given);
      trace(text);
      resolve(statements.memo(text)(values.map(stored)));
    });
  // Prisma rolls back a transaction that is overdue, and SQLite one that meets a full disk. What came after would be committed alone.
  const rawInTransaction: Raw = (...query) =>
    db.inTransaction
      ? raw(...query)
      : Promise.reject(Object.assign(new Error('Transaction already closed'), { code: 'P2028' }));
  return (client, isTransaction) => {
    const quick = isTransaction ? rawInTransaction : raw;
    return new Proxy(client, {
      get: (target, name): unknown =>
        name === '$queryRaw' || name === '$executeRaw' ? quick : Reflect.get(target, name),
    });
  };
}
