// Whole tables in and out, through a connection of their own and in one transaction.

/** The same for every database: times are milliseconds, flags are 0 or 1, and bytes are base64. */
export type Value = string | number | null;

export interface Transfer {
  columns(table: string): Promise<string[]>;
  rows(table: string): AsyncIterable<Value[]> | Iterable<Value[]>;
  /** The last id given out, which may be past any that is still in use. */
  lastId(table: string): Promise<number>;
  setLastId(table: string, id: number): Promise<void>;
  insert(table: string, columns: string[], rows: Value[][]): Promise<void>;
  count(table: string): Promise<number>;
  run(script: string): Promise<unknown>;
  /** Drops all that the migrations have made. */
  dropSchema(): Promise<unknown>;
  commit(): Promise<unknown>;
  /** Whatever has not been committed is dropped. */
  close(): Promise<void>;
}
