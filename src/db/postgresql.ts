import { sqltag as sql } from '@prisma/client/runtime/client';
import pg from 'pg';
import { MINUTE, SECOND } from '../base/time.js';
import { sqlList, type Connections, type FullText, type Prisma } from './database.js';
import { PrismaClient } from './generated/postgresql/client.js';
import { CREATE_LEDGER, pendingMigrations, READ_LEDGER } from './migrations.js';
import { QueueingAdapter } from './postgresql-adapter.js';
import { markConnectionFailure, withClient } from './postgresql-client.js';
import { findTarget, setLocalSchema } from './postgresql-schema.js';
import { postgresqlRunner } from './postgresql-statements.js';
import { withCompilerFromFile } from './query-compiler.js';
import { withPreparedStatements } from './raw-queries.js';
import { routingAdapter } from './routing-adapter.js';

/**
 * Any key would do, so long as every node and version uses the same. Under a stricter isolation, which
 * a server can have as its default, a transaction would not see what was written while it waited.
 */
export const LOCK =
  'SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(1400139617)';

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

/** The expressions are those of the indexes. Words hold no quotation marks or backslashes. */
const fullText: FullText = (groups, inTitle, willBeOrdered) => {
  const query = sql`${groups.map((words) => `('${words.join("' | '")}')`).join(' & ')}::text::tsquery`;
  const matches = inTitle
    ? sql`"title" <> '' AND lexemes("title") @@ ${query}`
    : sql`lexemes("title" || "words") @@ ${query}`;
  // To order common words, the planner walks the table instead of the index. These spare most rows `lexemes`, which is ten times dearer.
  const quickTests = groups.flatMap(([word = '', ...others]) =>
    willBeOrdered && others.length === 0
      ? sql`strpos("title" || "words", ${` ${word} `}) <> 0`
      : [],
  );
  return sql`SELECT "postId" FROM "SearchEntry" WHERE ${sqlList([...quickTests, matches], ' AND ')}`;
};

/** A pooler makes up the process id that it tells its client. */
async function isPooled(db: pg.Client): Promise<boolean> {
  const { rows } = await db.query<{ id: number }>('SELECT pg_backend_pid() AS "id"');
  return rows[0]?.id !== (db as unknown as { processID: number }).processID;
}

export async function connect(
  url: string,
  log: Prisma.LogDefinition[],
  trace: (query: string) => void,
): Promise<Connections> {
  const { config, schema, warning } = await findTarget(url);
  await withClient(config, (db) => migrate(db, schema));
  const runnerOn = postgresqlRunner(await withClient(config, isPooled), trace);

  const open = async (limits: pg.PoolConfig) => {
    const pool = new pg.Pool({ ...config, ...limits });
    const factory = new QueueingAdapter(pool, { schema, disposeExternalPool: true });
    return { pool, factory, adapter: await factory.connect() };
  };
  // Every request starts with a read, so the time limit also answers for a server that has gone silent.
  const reader = await open({ max: 4, query_timeout: 30 * SECOND });
  // A connection of its own, so that a write never queues behind a flood of reads.
  const writer = await open({ max: 1 });
  const prisma = new PrismaClient({
    adapter: routingAdapter(reader.adapter, writer.adapter),
    log,
    ...withCompilerFromFile('postgresql'),
  });
  await prisma.$connect();

  return {
    // Both dialects' clients come from one schema; the models are written against the SQLite one's types.
    client: withPreparedStatements(
      prisma as unknown as Connections['client'],
      runnerOn((query) => reader.pool.query(query).catch(markConnectionFailure)),
    ),
    warning,
    fullText,
    likeAny: (text, patterns) => sql`${text} LIKE ANY(${patterns})`,
    rebuildFullText: (tx) => tx.$executeRaw`REINDEX TABLE "SearchEntry"`,
    damage: () => Promise.resolve(undefined),
    expectBulk: () => undefined,
    async lock(tx, deadline) {
      const query = writer.factory.inTransaction;
      // A node that vanishes while it holds the lock must not keep it.
      const text = `SET LOCAL idle_in_transaction_session_timeout = ${MINUTE};
        SET LOCAL lock_timeout = ${Math.max(1, deadline - Date.now())}; ${LOCK}`;
      trace(text);
      await query({ text });
      return withPreparedStatements(tx, runnerOn(query));
    },
  };
}
