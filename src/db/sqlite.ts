import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import { sqltag as sql } from '@prisma/client/runtime/client';
import Sqlite from 'better-sqlite3';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE, SECOND } from '../time.js';
import type { Connections, FullText, Prisma, Transaction } from './database.js';
import { PrismaClient } from './generated/sqlite/client.js';
import { CREATE_LEDGER, pendingMigrations, READ_LEDGER } from './migrations.js';

const LOCK_PATIENCE = 10 * SECOND;

function migrate(file: string): void {
  const db = new Sqlite(file, { timeout: MINUTE });
  const ledger = () => db.prepare<[], { name: string }>(READ_LEDGER).all();
  try {
    db.pragma('journal_mode = WAL');
    db.exec(CREATE_LEDGER);
    if (pendingMigrations('sqlite', ledger()).length === 0) return;
    // SQLite alters a table by dropping it, which must not cascade.
    db.pragma('foreign_keys = OFF');
    db.transaction(() => {
      const applied = ledger();
      const pending = pendingMigrations('sqlite', applied);
      if (applied.length > 0 && pending.length > 0) {
        // Nobody can write while we hold the lock, so the file and its log make a whole copy.
        const copy = `${file}.version-${applied.length}`;
        for (const suffix of ['', '-wal']) copyFileSync(file + suffix, copy + suffix);
      }
      for (const script of pending) db.exec(script);
    }).immediate();
  } finally {
    db.close();
  }
}

/** Words hold no quotation marks. CROSS JOIN keeps the index as the outer loop, which yields its rows in order. */
const fullText: FullText = (words, inTitle) => ({
  from: sql`"SearchIndex" CROSS JOIN "SearchEntry" e ON e."postId" = "SearchIndex".rowid`,
  where: sql`"SearchIndex" MATCH ${words.map((word) => `${inTitle ? 'title:' : ''}"${word}"`).join(' AND ')}`,
  postId: sql`"SearchIndex".rowid`,
});

/** The driver would wait for a lock by blocking the whole process, so we do the waiting. */
async function lock(tx: Transaction): Promise<unknown> {
  const deadline = Date.now() + LOCK_PATIENCE;
  for (;;) {
    try {
      return await tx.$executeRaw`DELETE FROM "_migration" WHERE 0`;
    } catch (error) {
      if (!JSON.stringify(error).includes('SQLITE_BUSY') || Date.now() > deadline) throw error;
      await sleep(1 + Math.random() * 10);
    }
  }
}

/**
 * The adapter has one connection, where a stray query joins whatever transaction is open and
 * shares its fate. So reads get a connection of their own, on which writing is impossible.
 */
export async function connect(file: string, log: Prisma.LogDefinition[]): Promise<Connections> {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  writeFileSync(file, '', { flag: 'a', mode: 0o600 });
  migrate(file);
  const client = (options: Sqlite.Options) =>
    new PrismaClient({
      adapter: new PrismaBetterSqlite3(
        { url: file, ...options },
        { timestampFormat: 'unixepoch-ms' },
      ),
      log,
    });
  const writer = client({ timeout: 0 });
  await writer.$queryRaw`PRAGMA synchronous = FULL`;
  return { reader: client({ readonly: true, timeout: SECOND }), writer, lock, fullText };
}
