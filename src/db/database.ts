import type { Prisma } from './generated/sqlite/client.js';
import type { Query } from './select.js';
import type { Sql } from './sql.js';

export type { Prisma };

type Models = Pick<Prisma.TransactionClient, Uncapitalize<Prisma.ModelName>>;

/** SQL of our own, which runs as a prepared statement. */
export interface Statements {
  rows<Row>(query: Query<Row>): Promise<Row[]>;
  /** Requests that ask at about the same time share one run of the query, and each gets the rows for all their keys. */
  sharedRows<Key, Row>(query: (keys: Key[]) => Query<Row>, key: Key): Promise<Row[]>;
  /** Gives how many rows it changed. */
  execute(statement: Sql): Promise<number>;
}

export type Transaction = Models & Statements;

type Only<Model, Method> = Pick<Model, Extract<keyof Model, Method>>;

/** A client without its writing methods. A transaction is one too. */
export type Reader = Pick<Statements, 'rows' | 'sharedRows'> & {
  [Name in keyof Models]: Only<Models[Name], `find${string}` | 'count' | 'aggregate' | 'groupBy'>;
};

/** For what needs only SQL, and so can read a snapshot too. */
export type RowReader = Pick<Statements, 'rows'>;

/** What can be written without the lock: no other write depends on it, and no shared page shows it. */
export type UnlockedWriter = Statements & {
  [Name in 'session' | 'draft' | 'device' | 'personalToken' | 'feedToken' | 'notification']: Only<
    Models[Name],
    'findFirst' | 'findMany' | 'count' | 'create' | 'updateMany' | 'deleteMany'
  >;
};

/** A query for the search entries that have a word of each group. */
export type FullText = (
  groups: string[][],
  inTitle: boolean,
  willBeOrdered?: boolean,
) => Query<{ postId: number }>;

/** An index over the search entries that triggers keep, and that can therefore differ from them. */
export interface FullTextUpkeep {
  /** Those of these posts that it does not find by the last word of their text, or of their title. */
  missed(db: RowReader, postIds: number[]): Promise<number[]>;
  clear(tx: Transaction): Promise<void>;
  add(tx: Transaction, postIds: number[]): Promise<void>;
}

/** What each database does in its own way. */
export interface Dialectal {
  fullText: FullText;
  fullTextUpkeep?: FullTextUpkeep;
  /** What is wrong in the database's own structures, if it can tell. */
  damage: () => Promise<string[] | undefined>;
  /** Spends memory to make this process's large writes faster. */
  expectBulk: () => void;
}

export interface Database extends Dialectal {
  read: Reader;
  /** For a command. All that `work` reads is of one moment, and no writer waits for it. */
  snapshot<T>(work: (db: RowReader) => Promise<T>): Promise<T>;
  /**
   * Transactions run one at a time, across processes and nodes, so what
   * `work` reads is still true when it writes. Keep hashing, images and the network out of it.
   */
  write<T>(work: (tx: Transaction) => Promise<T>): Promise<T>;
  /** For sessions, read marks and rate counts, which on PostgreSQL do not queue. Each statement must stand alone. */
  writeWithoutLock<T>(work: (db: UnlockedWriter) => Promise<T>): Promise<T>;
  /** The same for one statement of SQL, at less cost. */
  executeWithoutLock(statement: Sql): Promise<number>;
  /** Whether this process has just taken the lock, or just let it go. Never on SQLite, whose writes make no round trips. */
  isBusyWriting(): boolean;
  /** Brings up to date what the planner knows of the tables, unless another process is writing. */
  updateStatistics(): Promise<void>;
  close(): Promise<void>;
}
