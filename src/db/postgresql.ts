import { sqltag as sql } from '@prisma/client/runtime/client';
import pg from 'pg';
import { MINUTE, SECOND } from '../base/time.js';
import type { Connections, FullText, Prisma } from './database.js';
import { PrismaClient } from './generated/postgresql/client.js';
import { CREATE_LEDGER, pendingMigrations, READ_LEDGER } from './migrations.js';
import { QueueingAdapter } from './postgresql-adapter.js';
import { withClient } from './postgresql-client.js';
import { findTarget, setLocalSchema } from './postgresql-schema.js';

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
const fullText: FullText = (words, inTitle) => {
  const query = sql`${words.map((word) => `'${word}'`).join(' & ')}::text::tsquery`;
  const matches = inTitle
    ? sql`"title" <> '' AND lexemes("title") @@ ${query}`
    : sql`lexemes("title" || "words") @@ ${query}`;
  return sql`SELECT "postId" FROM "SearchEntry" WHERE ${matches} ORDER BY "postId" DESC`;
};

export async function connect(url: string, log: Prisma.LogDefinition[]): Promise<Connections> {
  const { config, schema, warning } = await findTarget(url);
  await withClient(config, (db) => migrate(db, schema));
  // Both dialects' clients come from one schema; the models are written against the SQLite one's types.
  const open = (pool: pg.PoolConfig) =>
    new PrismaClient({
      adapter: new QueueingAdapter({ ...config, ...pool }, { schema }),
      log,
    }) as unknown as Connections['reader'];
  return {
    // Every request starts with a read, so this limit also answers for a server that has gone silent.
    reader: open({ max: 10, query_timeout: 30 * SECOND }),
    // A connection of its own, so that a write never queues behind a flood of reads.
    writer: open({ max: 1 }),
    warning,
    fullText,
    rebuildFullText: (tx) => tx.$executeRaw`REINDEX TABLE "SearchEntry"`,
    damage: () => Promise.resolve(undefined),
    async lock(tx, deadline) {
      // A node that vanishes while it holds the lock must not keep it.
      await tx.$executeRawUnsafe(`SET LOCAL idle_in_transaction_session_timeout = ${MINUTE};
        SET LOCAL lock_timeout = ${Math.max(1, deadline - Date.now())}; ${LOCK}`);
      return tx;
    },
  };
}
