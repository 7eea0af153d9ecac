import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { MINUTE, SECOND } from '../base/time.js';
import type { Connection, Driver } from './driver.js';
import { PrismaClient } from './generated/sqlite/client.js';
import { CREATE_LEDGER, pendingMigrations, READ_LEDGER } from './migrations.js';
import { isOutage, TransactionClosed } from './outages.js';
import type { Statement } from './sql.js';
import { preparing, type Prepared } from './sqlite-connection.js';
import { fullText, fullTextUpkeep } from './sqlite-full-text.js';
import { analyseNext } from './sqlite-statistics.js';

/** What better-sqlite3 is built with. Prisma assumes the 999 of older SQLite unless its adapter says more. */
const MAX_PARAMETERS = 32_766;

/** For each connection. The system's own cache is behind it, and the driver's 16 MB gained nothing. */
const PAGE_CACHE_KIB = 2000;

/** Large transactions rewrite the same index pages over and over, which is cheaper in memory and in the log. */
const FOR_BULK =
  'PRAGMA cache_size = -16000; PRAGMA temp_store = MEMORY; PRAGMA wal_autocheckpoint = 20000';

/** Gives the connection, which has read the schema already. */
function openMigrated(file: string): Sqlite.Database {
  const db = new Sqlite(file, { timeout: MINUTE });
  const ledger = () => db.prepare<[], { name: string }>(READ_LEDGER).all();
  try {
    db.pragma('journal_mode = WAL');
    db.exec(CREATE_LEDGER);
    if (pendingMigrations('sqlite', ledger()).length === 0) return db;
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
    db.pragma('foreign_keys = ON');
    db.pragma('wal_checkpoint(TRUNCATE)');
    return db;
  } catch (cause) {
    db.close();
    if (!/^SQLITE_(CORRUPT|NOTADB)/.test(String((cause as { code?: unknown }).code))) throw cause;
    throw new Error(
      `${file} is damaged, or is no database. Keep a copy of it, and restore a backup into a new DATA_DIR`,
      { cause },
    );
  }
}

const FAULTS = `SELECT integrity_check AS fault FROM pragma_integrity_check WHERE fault <> 'ok'
  UNION SELECT "table" || ' refers to a ' || parent || ' that is missing' FROM pragma_foreign_key_check`;

function damageIn(db: Sqlite.Database): string[] {
  try {
    return db.prepare<[], string>(FAULTS).pluck().all();
  } catch (error) {
    return [String(error)];
  }
}

const isBusy = (error: unknown): boolean =>
  error instanceof Sqlite.SqliteError && error.code.startsWith('SQLITE_BUSY');

/** The driver would wait for a lock by blocking the whole process, so we do the waiting. */
async function onceFree<T>(write: () => T, deadline: number): Promise<T> {
  for (;;) {
    try {
      return write();
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw error;
      await sleep(1 + Math.random() * 10);
    }
  }
}

/**
 * On one connection, a stray query would join whatever transaction is open and share its fate. So reads
 * get a connection of their own, on which writing is impossible, and borrow the writer's only between transactions.
 */
export function connect(file: string, trace: (query: string) => void): Driver {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  writeFileSync(file, '', { flag: 'a', mode: 0o600 });
  const writer = openMigrated(file);
  const reader = new Sqlite(file, { readonly: true, timeout: SECOND });
  for (const db of [writer, reader]) db.pragma(`cache_size = -${PAGE_CACHE_KIB}`);
  writer.pragma('synchronous = FULL');
  writer.pragma('busy_timeout = 0');
  const [onWriter, onReader] = [preparing(writer), preparing(reader)];

  type Choice = <T>(text: string, run: (statement: Prepared) => T) => T;
  function connection(choose: Choice): Connection {
    const traced = <T>(text: string, run: (statement: Prepared) => T) =>
      new Promise<T>((resolve) => {
        trace(text);
        resolve(choose(text, run));
      });
    return {
      rows: ({ text, values }) => traced(text, (statement) => statement.rows(values)),
      execute: ({ text, values }) => traced(text, (statement) => statement.execute(values)),
    };
  }

  const writeEach = writer.transaction((statements: Statement[]) => {
    const outcomes = new Map<Statement, unknown>();
    for (const statement of statements) {
      trace(statement.text);
      try {
        outcomes.set(statement, onWriter(statement.text).execute(statement.values));
      } catch (error) {
        // A statement that fails undoes only itself, unless the disk is the cause.
        if (!writer.inTransaction) throw error;
        outcomes.set(statement, error);
      }
    }
    return outcomes;
  });

  return {
    Client: PrismaClient,
    about: {
      provider: 'sqlite',
      getConnectionInfo: () => ({ maxBindValues: MAX_PARAMETERS, supportsRelationJoins: false }),
    },
    // A commit empties the page cache of every connection but its own, so an idle writer reads more cheaply.
    reader: connection((text, run) => {
      try {
        const statement = writer.inTransaction ? undefined : onWriter(text);
        if (statement?.isReadOnly) return run(statement);
      } catch (error) {
        // Unlike the writer, the reader waits for a lock.
        if (!isBusy(error)) throw error;
      }
      return run(onReader(text));
    }),
    async begin(deadline) {
      await onceFree(() => onWriter('BEGIN IMMEDIATE').execute([]), deadline);
      let isOpen = true;
      const tx = connection((text, run) => {
        // SQLite itself rolls back a transaction that meets a full disk.
        if (!isOpen || !writer.inTransaction) throw new TransactionClosed();
        return run(onWriter(text));
      });
      return {
        ...tx,
        async end(how) {
          try {
            if (how === 'COMMIT') await tx.execute({ text: how, values: [], isReused: true });
          } finally {
            if (isOpen && writer.inTransaction) writer.exec('ROLLBACK');
            isOpen = false;
          }
        },
      };
    },
    beginSnapshot() {
      const db = new Sqlite(file, { readonly: true, timeout: SECOND }).exec('BEGIN');
      const prepared = preparing(db);
      const snapshot = connection((text, run) => run(prepared(text)));
      return Promise.resolve({ ...snapshot, close: () => void db.close() });
    },
    writeAlone: (statements, deadline) => onceFree(() => writeEach.immediate(statements), deadline),
    analyseNext() {
      try {
        return analyseNext(writer, reader);
      } catch (error) {
        // It can wait for the next time.
        if (isOutage(error)) return false;
        throw error;
      }
    },
    dialectal: {
      fullText,
      fullTextUpkeep,
      damage: () => Promise.resolve(damageIn(reader).map((fault) => fault.replaceAll('\n', ' '))),
      expectBulk: () => void writer.exec(FOR_BULK),
    },
    close() {
      reader.close();
      writer.close();
      return Promise.resolve();
    },
  };
}
