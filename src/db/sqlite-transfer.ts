/* eslint-disable @typescript-eslint/require-await -- The driver is synchronous, and the interface is not. */
import Sqlite from 'better-sqlite3';
import { SECOND } from '../base/time.js';
import { MODELS } from './generated/models.js';
import type { Transfer, Value } from './transfer.js';

export async function open(file: string, mode: 'read' | 'write'): Promise<Transfer> {
  const db = new Sqlite(file, { readonly: mode === 'read', timeout: 10 * SECOND });
  // References are checked at the end, since migrations drop tables, and a role can inherit from a later one.
  db.exec(
    mode === 'read'
      ? 'BEGIN'
      : 'PRAGMA synchronous = FULL; PRAGMA foreign_keys = OFF; BEGIN IMMEDIATE',
  );
  const describe = (table: string) =>
    db.pragma(`table_info("${table}")`) as { name: string; type: string }[];
  const number = (query: string, ...values: string[]) =>
    Number(
      db
        .prepare(query)
        .pluck()
        .get(...values) ?? 0,
    );
  return {
    columns: async (table) => describe(table).map(({ name }) => name),
    *rows(table) {
      for (const row of db
        .prepare<[], (Value | Buffer)[]>(`SELECT * FROM "${table}"`)
        .raw()
        .iterate())
        yield row.map((value) => (Buffer.isBuffer(value) ? value.toString('base64') : value));
    },
    lastId: async (table) => number('SELECT seq FROM sqlite_sequence WHERE name = ?', table),
    async setLastId(table, id) {
      db.prepare('DELETE FROM sqlite_sequence WHERE name = ?').run(table);
      db.prepare('INSERT INTO sqlite_sequence VALUES (?, CAST(? AS INTEGER))').run(table, id);
    },
    async insert(table, columns, rows) {
      const isBytes = columns.map((column) =>
        describe(table).some(({ name, type }) => name === column && type === 'BLOB'),
      );
      const statement = db.prepare(
        `INSERT INTO "${table}" ("${columns.join('", "')}") VALUES (${columns.map(() => '?').join()})`,
      );

      for (const row of rows)
        statement.run(
          row.map((value, at) =>
            isBytes[at] && typeof value === 'string' ? Buffer.from(value, 'base64') : value,
          ),
        );
    },
    count: async (table) => number(`SELECT COUNT(*) FROM "${table}"`),
    run: async (script) => void db.exec(script),
    async dropSchema() {
      for (const table of [...Object.keys(MODELS), 'SearchIndex', 'TitleIndex'])
        db.exec(`DROP TABLE "${table}"`);
    },
    async commit() {
      if (number('SELECT 1 FROM pragma_foreign_key_check'))
        throw new Error('This backup has a row whose foreign key leads nowhere');
      db.exec('COMMIT');
    },
    close: async () => void db.close(),
  };
}
