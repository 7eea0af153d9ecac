import type { Prisma, PrismaClient } from './generated/sqlite/client.js';

export { empty as noSql, sqltag as sql, join as sqlList } from '@prisma/client/runtime/client';
export type { Prisma };

export type Transaction = Prisma.TransactionClient;

type Reading = `find${string}` | 'count' | 'aggregate' | 'groupBy';

/** A client without its writing methods. A transaction is one too. */
export type Reader = Pick<Transaction, '$queryRaw'> & {
  [Model in Uncapitalize<Prisma.ModelName>]: Pick<
    Transaction[Model],
    Extract<keyof Transaction[Model], Reading>
  >;
};

/** What can be written without the lock: no other write depends on it, and no shared page shows it. */
export type UnlockedWriter = Pick<
  Transaction,
  | '$queryRaw'
  | '$executeRaw'
  | 'session'
  | 'draft'
  | 'device'
  | 'personalToken'
  | 'feedToken'
  | 'notification'
>;

/** A query for the `postId`s of the search entries that have a word of each group. */
export type FullText = (
  groups: string[][],
  inTitle: boolean,
  willBeOrdered?: boolean,
) => Prisma.Sql;

/** What each database does in its own way. */
interface Dialectal {
  fullText: FullText;
  /** Whether a text is LIKE one of some patterns, however many they are. */
  likeAny: (text: Prisma.Sql, patterns: string[]) => Prisma.Sql;
  rebuildFullText: (tx: Transaction) => Promise<unknown>;
  /** What is wrong in the database's own structures, if it can tell. */
  damage: () => Promise<string[] | undefined>;
  /** Spends memory to make this process's large writes faster. */
  expectBulk: () => void;
}

export interface Database extends Dialectal {
  read: Reader;
  /**
   * Transactions run one at a time, across processes and nodes, so what
   * `work` reads is still true when it writes. Keep hashing, images and the network out of it.
   */
  write<T>(work: (tx: Transaction) => Promise<T>): Promise<T>;
  /** For sessions, read marks and rate counts, which on PostgreSQL do not queue. Each statement must stand alone. */
  writeWithoutLock<T>(work: (db: UnlockedWriter) => Promise<T>): Promise<T>;
  /** The same for one statement of SQL, at less cost. */
  executeWithoutLock(statement: Prisma.Sql): Promise<unknown>;
  /** Whether this process has just taken the lock, or just let it go. Never on SQLite, whose writes make no round trips. */
  isBusyWriting(): boolean;
  close(): Promise<void>;
}

export interface Connections extends Dialectal {
  /** Reads on connections of its own, and has one more for the transactions that ask `FOR_WRITING`. */
  client: PrismaClient<'query'>;
  /** For a database that writes one at a time anyway: runs one statement on the writer's connection. Others can write through `client`. */
  writeAlone?: (statement: Prisma.Sql, deadline: number) => Promise<unknown>;
  /** Something about the settings that the owner should know. */
  warning?: string;
  /** Takes the database's write lock until the transaction ends, and returns the transaction to use. */
  lock(tx: Transaction, deadline: number): Promise<Transaction>;
}
