import pg from 'pg';
import type { Connection } from './driver.js';
import { markConnectionFailure } from './postgresql-client.js';
import type { Statement } from './sql.js';

/** Each connection keeps a plan for each, so their number is bounded. Later ones are planned every time. */
const MOST_PREPARED = 100;

type Send = (config: pg.QueryConfig, isQuick?: boolean) => Promise<pg.QueryResult<object>>;

/** As Prisma has it, a time without a zone is UTC. Counts and sums fit a number. */
const types = new pg.TypeOverrides();
const parseInstant = pg.types.getTypeParser(pg.types.builtins.TIMESTAMPTZ) as (
  text: string,
) => Date;
types.setTypeParser(pg.types.builtins.TIMESTAMP, (text: string) => {
  const date = new Date(`${text.replace(' ', 'T')}Z`);
  return Number.isNaN(date.getTime()) ? parseInstant(text.replace(/( BC)?$/, '+00$1')) : date;
});
types.setTypeParser(pg.types.builtins.INT8, Number);

/** PostgreSQL takes no sign before a year past 9999. */
const asTimestamp = (date: Date): string => date.toISOString().replace(/^\+/, '');

/** A pooler hands each transaction to any connection, where a statement prepared on another is unknown. */
export function connections(
  isPooled: boolean,
  trace: (query: string) => void,
): (send: Send) => Connection {
  const names = new Map<string, string>();
  function configOf({ text, values, isReused }: Statement): pg.QueryConfig {
    trace(text);
    if (isReused && !isPooled && !names.has(text) && names.size < MOST_PREPARED)
      names.set(text, `s${names.size}`);
    const inUtc = values.map((value) => (value instanceof Date ? asTimestamp(value) : value));
    return { name: names.get(text), text, values: inUtc, types };
  }
  return (send) => {
    const run = (statement: Statement) =>
      send(configOf(statement), statement.isQuick).catch(markConnectionFailure);
    return {
      rows: async (statement) => (await run(statement)).rows,
      execute: async (statement) => (await run(statement)).rowCount ?? 0,
    };
  };
}
