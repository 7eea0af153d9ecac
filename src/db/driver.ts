// What a database gives Stoa, and the driver adapter that gives the same to Prisma. Prisma's own
// adapters keep their connections to themselves, and our prepared statements must share its transactions.

import {
  ColumnTypeEnum,
  type ArgType,
  type SqlDriverAdapter,
  type SqlDriverAdapterFactory,
  type SqlQuery,
  type SqlQueryable,
} from '@prisma/driver-adapter-utils';
import type { Dialectal } from './database.js';
import type { PrismaClient } from './generated/sqlite/client.js';
import type { Statement } from './sql.js';

export interface Connection {
  rows(statement: Statement): Promise<object[]>;
  execute(statement: Statement): Promise<number>;
}

export interface OpenTransaction extends Connection {
  end(how: 'COMMIT' | 'ROLLBACK'): Promise<void>;
}

export interface Driver {
  /** Both dialects' clients come from one schema; the models are written against the SQLite one's types. */
  Client: new (options: { adapter: SqlDriverAdapterFactory }) => PrismaClient;
  about: Pick<SqlDriverAdapter, 'provider' | 'getConnectionInfo'>;
  /** Never in a transaction. */
  reader: Connection;
  /** Takes the write lock, on a connection of its own. There is one such transaction at a time. */
  begin(deadline: number): Promise<OpenTransaction>;
  /** A transaction that only reads, and sees no later write. */
  beginSnapshot(): Promise<Connection & { close(): Promise<void> | void }>;
  /**
   * For a database that writes one at a time anyway: runs statements that each stand alone on the writer's connection,
   * and gives each one's count of changed rows, or its error. Others can write through `reader`.
   */
  writeAlone?: (statements: Statement[], deadline: number) => Promise<Map<Statement, unknown>>;
  /** For a database that does not gather statistics by itself: does so for one table, between transactions. False once none is due. */
  analyseNext?: () => boolean;
  dialectal: Dialectal;
  /** Something about the settings that the owner should know. */
  warning?: string;
  close(): Promise<void>;
}

/** Prisma hands some values over as text. */
const FROM_TEXT: Partial<Record<ArgType['scalarType'], (text: string) => unknown>> = {
  int: Number,
  float: Number,
  bigint: BigInt,
  datetime: (text) => new Date(text),
  bytes: (text) => Buffer.from(text, 'base64'),
};

function statementOf({ sql, args, argTypes }: SqlQuery): Statement {
  const values = args.map((value, at) => {
    const convert = FROM_TEXT[argTypes[at]?.scalarType ?? 'unknown'];
    return convert && typeof value === 'string' ? convert(value) : value;
  });
  // A list is spelled out in these, so there is no end to their texts.
  return { text: sql, values, isReused: false };
}

/**
 * A transaction is on the writer's connection once it says BEGIN, as only those of `db.write` do. Prisma
 * also wraps some reads in one of its own accord, and those stay with the reader.
 */
export function prismaAdapter(
  { about, reader }: Driver,
  begun: () => OpenTransaction | undefined,
): SqlDriverAdapterFactory {
  const names = { provider: about.provider, adapterName: 'stoa' };
  const on = (connection: Connection): SqlQueryable => ({
    ...names,
    executeRaw: (query) => connection.execute(statementOf(query)),
    async queryRaw(query) {
      const rows = await connection.rows(statementOf(query));
      const columnNames = Object.keys(rows[0] ?? {});
      // Prisma reads a model's columns by the schema's types.
      const columnTypes = columnNames.map(() => ColumnTypeEnum.UnknownNumber);
      return { columnNames, columnTypes, rows: rows.map(Object.values) };
    },
  });
  const adapter: SqlDriverAdapter = {
    ...on(reader),
    ...about,
    startTransaction() {
      let open: OpenTransaction | undefined;
      const connection: Connection = {
        rows: (statement) => (open ?? reader).rows(statement),
        execute(statement) {
          if (statement.text !== 'BEGIN') return (open ?? reader).execute(statement);
          open = begun();
          return Promise.resolve(0);
        },
      };
      return Promise.resolve({
        ...on(connection),
        options: { usePhantomQuery: true },
        commit: async () => open?.end('COMMIT'),
        rollback: async () => open?.end('ROLLBACK'),
      });
    },
    executeScript: () => Promise.reject(new Error('Migrations do not go through Prisma')),
    dispose: () => Promise.resolve(),
  };
  return { ...names, connect: () => Promise.resolve(adapter) };
}
