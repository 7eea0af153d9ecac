import pLimit from 'p-limit';
import pg from 'pg';
import { MINUTE, SECOND } from '../base/time.js';
import { isPooled } from '../base/workarounds.js';
import type { FullText } from './database.js';
import type { Driver } from './driver.js';
import { PrismaClient } from './generated/postgresql/client.js';
import { CREATE_LEDGER, pendingMigrations, READ_LEDGER } from './migrations.js';
import { TransactionClosed } from './outages.js';
import { markConnectionFailure, withClient } from './postgresql-client.js';
import { connections } from './postgresql-connection.js';
import { pipelined } from './postgresql-pipeline.js';
import { findTarget, setLocalSchema } from './postgresql-schema.js';
import { select, table } from './select.js';
import { PLANNED_EACH_TIME, sql, sqlList } from './sql.js';

/**
 * Any key would do, so long as every node and version uses the same. Under a stricter isolation, which
 * a server can have as its default, a transaction would not see what was written while it waited.
 */
export const LOCK =
  'SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(1400139617)';

/**
 * Compiling a query that is taken for a long one costs half a second each time. And at the default cost
 * of a page, which is a spinning disk's, the planner reads all posts in place of a few thousand.
 */
const PLANNING = '-c jit=off -c random_page_cost=1.1';

async function migrate(db: pg.Client, schema: string): Promise<void> {
  const ledger = async () => (await db.query<{ name: string }>(READ_LEDGER)).rows;
  // First without the lock, which something else may hold for long. A new database has no ledger.
  await db.query(`BEGIN; ${setLocalSchema(schema)}`);
  const applied = await ledger().catch(() => []);
  await db.query('ROLLBACK');
  if (pendingMigrations('postgresql', applied).length === 0) return;

  await db.query(`BEGIN; ${LOCK}; ${setLocalSchema(schema)}`);
  // IF NOT EXISTS would need the right to create schemas even when this one is there.
  const { rowCount } = await db.query('SELECT FROM pg_namespace WHERE nspname = $1', [schema]);
  if (!rowCount) await db.query(`CREATE SCHEMA ${pg.escapeIdentifier(schema)}`);
  await db.query(CREATE_LEDGER);
  for (const script of pendingMigrations('postgresql', await ledger())) await db.query(script);
  await db.query('COMMIT');
}

const e = table('SearchEntry');

/** The expressions are those of the indexes. Words hold no quotation marks or backslashes. */
const fullText: FullText = (groups, inTitle, willBeOrdered) => {
  const query = sql`${groups.map((words) => `('${words.join("' | '")}')`).join(' & ')}::text::tsquery`;
  const text = sql`${e.title} || ${e.words}`;
  const matches = inTitle
    ? sql`${e.title} <> '' AND lexemes(${e.title}) @@ ${query}`
    : sql`lexemes(${text}) @@ ${query}`;
  // To order common words, the planner walks the table instead of the index. These spare most rows `lexemes`, which is ten times dearer.
  const quickTests = groups.flatMap(([word = '', ...others]) =>
    willBeOrdered && others.length === 0 ? sql`strpos(${text}, ${` ${word} `}) <> 0` : [],
  );
  // The plan for any word would read every post to find a rare one.
  return select({ postId: e.postId })`FROM ${e}
    WHERE ${sqlList([...quickTests, matches], ' AND ')}${PLANNED_EACH_TIME}`;
};

function openPool(config: pg.PoolConfig): pg.Pool {
  // The query in flight reports it too, and an idle connection is replaced.
  const ignore = () => undefined;
  return new pg.Pool(config).on('error', ignore).on('connect', (db) => db.on('error', ignore));
}

export async function connect(url: string, trace: (query: string) => void): Promise<Driver> {
  const { config: given, schema, warning } = await findTarget(url);
  await withClient(given, (db) => migrate(db, schema));
  const isBehindPooler = await withClient(given, isPooled);
  const connection = connections(isBehindPooler, trace);
  // A pooler refuses options. Those of the URL come later, and so win.
  const config = isBehindPooler
    ? given
    : { ...given, options: `${PLANNING} ${given.options ?? ''}` };
  // Every request starts with a read, so the time limit also answers for a server that has gone silent.
  const forReading = { ...config, query_timeout: 30 * SECOND };
  const readers = openPool({ ...forReading, max: 3 });
  const pipeline = openPool({ ...forReading, max: 1, pipeline: true });
  const sendQuick = pipelined(pipeline);
  // A connection of its own, so that a write never queues behind a flood of reads.
  const writer = openPool({ ...config, max: 1 });

  return {
    Client: PrismaClient as unknown as Driver['Client'],
    about: {
      provider: 'postgres',
      getConnectionInfo: () => ({ schemaName: schema, supportsRelationJoins: true }),
    },
    reader: connection((query, isQuick) =>
      isQuick && !isBehindPooler ? sendQuick(query) : readers.query(query),
    ),
    async begin(deadline) {
      const db = await writer.connect().catch(markConnectionFailure);
      // Prisma loads the relations of a query all at once, and pg warns that it will stop queueing them.
      const inTurn = pLimit(1);
      let isOpen = true;
      async function send(query: pg.QueryConfig): Promise<pg.QueryResult<object>> {
        const result = await db.query<object>(query);
        // After a statement has failed, COMMIT rolls back without an error.
        if (query.text === 'COMMIT' && result.command !== 'COMMIT') throw new TransactionClosed();
        return result;
      }
      const tx = connection((query) =>
        isOpen ? inTurn(send, query) : Promise.reject(new TransactionClosed()),
      );
      const run = (text: string) => tx.execute({ text, values: [], isReused: false });
      async function end(how: string): Promise<void> {
        if (!isOpen) return;
        const ending = run(how);
        isOpen = false;
        await ending.then(
          () => db.release(),
          (error: unknown) => {
            // Dropping the connection rolls back too.
            db.release(true);
            if (how === 'COMMIT') throw error;
          },
        );
      }
      // A node that vanishes while it holds the lock must not keep it.
      await run(`BEGIN; SET LOCAL idle_in_transaction_session_timeout = ${MINUTE};
        SET LOCAL lock_timeout = ${Math.max(1, deadline - Date.now())}; ${LOCK}`).catch(
        async (error: unknown) => {
          await end('ROLLBACK');
          throw error;
        },
      );
      return { ...tx, end };
    },
    async beginSnapshot() {
      const db = await readers.connect().catch(markConnectionFailure);
      const snapshot = connection((query) => db.query(query));
      // Dropping the connection ends its transaction.
      const close = () => db.release(true);
      await db.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY').catch((error: unknown) => {
        close();
        markConnectionFailure(error);
      });
      return { ...snapshot, close };
    },
    dialectal: {
      fullText,
      damage: () => Promise.resolve(undefined),
      expectBulk: () => undefined,
    },
    warning,
    async close() {
      for (const pool of [writer, readers, pipeline]) await pool.end();
    },
  };
}
