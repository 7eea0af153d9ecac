// Reads another program's database, which it opens so that nothing can be written.

import { closeSync, openSync, readSync } from 'node:fs';
import { nameSettingInError } from '../base/errors.js';
import { parseUrl } from '../db/postgresql-url.js';

export type Row = Record<string, unknown>;

export interface SqlSource {
  /** Streams. Finish one query before starting the next. */
  rows(query: string): AsyncIterable<Row> | Iterable<Row>;
  tables(): Promise<string[]> | string[];
  /** A table's name as a query must write it. */
  quoted(table: string): string;
  /** Only for a dump, as a database has its own. */
  index?(table: string, columns: string[]): void;
  close(): unknown;
}

type Rows = SqlSource['rows'];

async function namesFrom(rows: Rows, query: string): Promise<string[]> {
  return (await allRows({ rows }, query)).map(({ name }) => asText(name));
}

const TABLES = 'SELECT table_name AS name FROM information_schema.tables WHERE table_schema';
export const inDoubleQuotes = (name: string): string => `"${name.replaceAll('"', '""')}"`;

async function mysql(url: string): Promise<SqlSource> {
  const { createConnection } = await import('mysql2');
  const connection = createConnection({ uri: url, dateStrings: true, supportBigNumbers: true });
  // The query in flight reports it too.
  connection.on('error', () => undefined);
  await connection.promise().query('SET SESSION TRANSACTION READ ONLY');
  // The server gives up on a reader that pauses, as we do to hash passwords.
  await connection.promise().query('SET SESSION net_write_timeout = 86400');
  const rows: Rows = (query) => connection.query(query).stream();
  return {
    rows,
    tables: () => namesFrom(rows, `${TABLES} = DATABASE()`),
    quoted: (table) => connection.escapeId(table),
    close: () => connection.destroy(),
  };
}

async function postgresql(url: string): Promise<SqlSource> {
  const { openClient } = await import('../db/postgresql-client.js');
  const { config, schema } = parseUrl(url);
  const client = await openClient(config);
  async function* rows(query: string): AsyncGenerator<Row> {
    await client.query('BEGIN READ ONLY');
    try {
      if (schema)
        await client.query(
          `SELECT set_config('search_path', concat_ws(',', quote_ident($1), NULLIF(current_setting('search_path'), '')), true)`,
          [schema],
        );
      await client.query(`DECLARE source CURSOR FOR ${query}`);
      for (let batch; (batch = await client.query<Row>('FETCH 500 FROM source')).rows.length > 0;)
        yield* batch.rows;
    } finally {
      await client.query('ROLLBACK');
    }
  }
  return {
    rows,
    tables: () => namesFrom(rows, `${TABLES} = ANY(current_schemas(false))`),
    quoted: inDoubleQuotes,
    close: () => client.end(),
  };
}

async function sqlite(path: string): Promise<SqlSource> {
  const db = new (await import('better-sqlite3')).default(path, {
    readonly: true,
    fileMustExist: true,
  });
  const rows: Rows = (query) => db.prepare<[], Row>(query).iterate();
  return {
    rows,
    tables: () => namesFrom(rows, `SELECT name FROM sqlite_master WHERE type IN ('table', 'view')`),
    quoted: inDoubleQuotes,
    close: () => db.close(),
  };
}

export function isDatabase(address: string): boolean {
  if (/^(jdbc:)?(\w+:\/\/|file:|sqlite3?:)/i.test(address)) return true;
  const [file, start] = [openSync(address, 'r'), Buffer.alloc(15)];
  try {
    readSync(file, start);
    return start.toString() === 'SQLite format 3';
  } finally {
    closeSync(file);
  }
}

function connect(url: string): Promise<SqlSource> {
  if (/^(mysql|mariadb):/i.test(url)) return mysql(url.replace(/^\w+/, 'mysql'));
  if (/^postgres(ql)?:/i.test(url)) return postgresql(url);
  if (/^(?!file|sqlite)\w+:\/\//i.test(url))
    throw new Error('its URL must start with mysql://, mariadb://, postgresql:// or file:');
  const path = url.replace(/^(file|sqlite3?):(\/\/)?/i, '');
  if (!isDatabase(path))
    throw new Error(
      'that is no SQLite file. Load a dump into its own kind of server, and give that server’s URL',
    );
  return sqlite(path);
}

export function openSourceDatabase(address: string): Promise<SqlSource> {
  return Promise.resolve(address.replace(/^jdbc:/i, ''))
    .then(connect)
    .catch(nameSettingInError('Cannot open the source database'));
}

export async function withSource<T>(
  address: string,
  work: (source: SqlSource) => Promise<T>,
): Promise<T> {
  const source = await openSourceDatabase(address);
  try {
    return await work(source);
  } finally {
    await source.close();
  }
}

export async function allRows(source: Pick<SqlSource, 'rows'>, query: string): Promise<Row[]> {
  const rows = [];
  for await (const row of source.rows(query)) rows.push(row);
  return rows;
}

/** Drivers give text as bytes, and a flag as a boolean, a number or a BIT. */
export function asText(value: unknown): string {
  if (Buffer.isBuffer(value))
    return value.length === 1 && value.readUint8() <= 1
      ? String(value.readUint8())
      : value.toString();
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
    ? String(value)
    : '';
}
