// A dump has its tables in any order and can be far larger than memory, so the wanted ones go into a scratch database.

import type Sqlite from 'better-sqlite3';
import { openScratchDatabase } from '../scratch-database.js';
import { inDoubleQuotes as quoted, type Row, type SqlSource } from '../sql.js';
import { DumpParser, type DumpSink } from './parser.js';
import type { Bytes } from './unpacking.js';
import type { Value } from './values.js';

const MOST_COLUMNS = 1000;
/** These read back as the same text, and as numbers they sort and compare as ids must. */
const WHOLE_NUMBER = /^(0|-?[1-9]\d{0,14})$/;

const stored = (value: Value): Value | number =>
  value && WHOLE_NUMBER.test(value) ? Number(value) : value;

function sinkInto(
  db: Sqlite.Database,
  names: Set<string>,
  isWanted: (table: string) => boolean,
): DumpSink {
  const tables = new Map<string, { database: string; columns: string[] }>();
  let database = '';
  let last: { text: string; statement: Sqlite.Statement } | undefined;

  function create(table: string, columns: string[]): void {
    if (!/^(?!sqlite_)[\w$-]+$/i.test(table)) return;
    names.add(table);
    if (!isWanted(table)) return;
    if (columns.length === 0)
      throw new Error(`it does not name the columns of ${table}. Export its structure too`);
    const earlier = tables.get(table.toLowerCase());
    if (earlier && earlier.database !== database)
      throw new Error(
        `it has a table ${table} in two databases, ${earlier.database} and ${database}. Export only the board’s`,
      );
    const distinct = new Set(columns.filter((column) => !column.includes('\0')));
    if (columns.length > MOST_COLUMNS || distinct.size < columns.length)
      throw new Error(`the columns of ${table} are damaged`);
    tables.set(table.toLowerCase(), { database, columns });
    db.exec(`DROP TABLE IF EXISTS ${quoted(table)}`);
    db.exec(`CREATE TABLE ${quoted(table)} (${columns.map(quoted).join()})`);
  }

  const insert: DumpSink['insert'] = (table, given) => {
    // A backup of data alone has no CREATE TABLE.
    if (tables.get(table.toLowerCase())?.database !== database) create(table, given);
    const known = tables.get(table.toLowerCase())?.columns;
    if (!known) return undefined;
    const columns = given.length > 0 ? given : known;
    const stranger = columns.find((column) => !known.includes(column));
    if (stranger !== undefined) throw new Error(`${table} has no column ${stranger}`);
    const text = `INSERT INTO ${quoted(table)} (${columns.map(quoted).join()}) VALUES (${columns.map(() => '?').join()})`;
    const { statement } = (last =
      last?.text === text ? last : { text, statement: db.prepare(text) });
    return (values) => {
      if (values.length !== columns.length)
        throw new Error(
          `a row of ${table} has ${values.length} values for ${columns.length} columns`,
        );
      statement.run(values.map(stored));
    };
  };

  return { use: (name) => void (database = name), create, insert };
}

export async function stageDump(
  bytes: Bytes,
  isWanted: (table: string) => boolean,
): Promise<SqlSource> {
  const [db, names] = [openScratchDatabase(), new Set<string>()];
  try {
    const parser = new DumpParser(sinkInto(db, names, isWanted));
    for await (const chunk of bytes) parser.write(chunk);
    parser.end();
  } catch (error) {
    db.close();
    throw error;
  }
  return {
    tables: () => [...names],
    rows: (query) => db.prepare<[], Row>(query).all(),
    quoted,
    index: (table, columns) =>
      void db.exec(
        `CREATE INDEX IF NOT EXISTS ${quoted([table, ...columns].join())} ON ${quoted(table)} (${columns.join()})`,
      ),
    close: () => db.close(),
  };
}
