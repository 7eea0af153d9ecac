// SQLite chooses its plans by statistics that it never gathers unasked.

import type Sqlite from 'better-sqlite3';

/** So many rows of each index are read. With SQLite's own 2,000, one long thread would pass for the usual one. */
const SAMPLE = 20_000;

/** A smaller table gets none. One that is known to be small is read from end to end, also once it has grown. */
const LEAST_ROWS = 1000;

/** Lists the statements for the tables that have no statistics, or have grown or shrunk tenfold. */
const DUE = 'PRAGMA optimize(0x10003)';

/** ANALYZE counts all nulls as one value, so a unique column that is seldom set would seem useless for finding a row. */
const ONE_ROW_A_KEY = `UPDATE sqlite_stat1 SET stat = CAST(stat AS INTEGER) || ' 1'
  WHERE idx GLOB '*_key' AND stat NOT GLOB '* * *'`;

/** Analyses one table, if any is due, and says whether it did. */
export function analyseNext(writer: Sqlite.Database, reader: Sqlite.Database): boolean {
  const isLarge = (statement: string) =>
    writer
      .prepare(`${statement.replace('ANALYZE', 'SELECT 1 FROM')} LIMIT 1 OFFSET ${LEAST_ROWS}`)
      .get();
  const statement = writer.prepare<[], string>(DUE).pluck().all().find(isLarge);
  if (!statement) return false;
  writer.pragma(`analysis_limit = ${SAMPLE}`);
  writer.transaction(() => writer.exec(`${statement}; ${ONE_ROW_A_KEY}`)).immediate();
  // A connection reads the statistics only with the schema.
  for (const db of [writer, reader]) db.pragma('writable_schema = RESET');
  return true;
}
