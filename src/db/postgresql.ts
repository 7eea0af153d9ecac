import { PrismaPg } from '@prisma/adapter-pg';
import { sqltag as sql } from '@prisma/client/runtime/client';
import pg from 'pg';
import { MINUTE, SECOND } from '../time.js';
import type { Connections, FullText, Prisma } from './database.js';
import { PrismaClient } from './generated/postgresql/client.js';
import { CREATE_LEDGER, pendingMigrations, READ_LEDGER } from './migrations.js';

/**
 * Any key would do, so long as every node and version uses the same. Under a stricter isolation, which
 * a server can have as its default, a transaction would not see what was written while it waited.
 */
export const LOCK =
  'SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(1400139617)';

async function migrate(options: pg.ClientConfig): Promise<void> {
  const db = new pg.Client(options);
  const ledger = async () => (await db.query<{ name: string }>(READ_LEDGER)).rows;
  await db.connect();
  try {
    // First without the lock, which something else may hold for long. A new database has no ledger.
    if (pendingMigrations('postgresql', await ledger().catch(() => [])).length === 0) return;
    await db.query(`BEGIN; ${LOCK}; ${CREATE_LEDGER}`);
    for (const script of pendingMigrations('postgresql', await ledger())) await db.query(script);
    await db.query('COMMIT');
  } finally {
    await db.end();
  }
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
  const options = {
    connectionString: url,
    connectionTimeoutMillis: 10 * SECOND,
    keepAlive: true,
    keepAliveInitialDelayMillis: 30 * SECOND,
  };
  await migrate(options);
  // Both dialects' clients come from one schema; the models are written against the SQLite one's types.
  const open = (pool: pg.PoolConfig) =>
    new PrismaClient({
      adapter: new PrismaPg({ ...options, ...pool }),
      log,
    }) as unknown as Connections['reader'];
  return {
    // Every request starts with a read, so this limit also answers for a server that has gone silent.
    reader: open({ max: 10, query_timeout: 30 * SECOND }),
    // A connection of its own, so that a write never queues behind a flood of reads.
    writer: open({ max: 1 }),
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
