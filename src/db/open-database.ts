import type { Logger } from 'pino';
import { MINUTE, SECOND } from '../base/time.js';
import type { Location } from '../config/urls.js';
import { batched } from './batching.js';
import type { Database, Transaction } from './database.js';
import { prismaAdapter, type Connection, type OpenTransaction } from './driver.js';
import { compile, type Sql, type Statement } from './sql.js';
import { letOthersWrite, writeQueue } from './write-queue.js';

/** A long transaction gets no lasting right of way. After a short one, the next is often on its way. */
const BUSY_MS = { holding: 100, after: 15 };

type QueryFor = (keys: unknown[]) => Sql;

export async function openDatabase(
  { dialect, address }: Location,
  log: Logger,
  timeoutMs = 10 * SECOND,
): Promise<Database> {
  const { connect } = await (dialect === 'sqlite'
    ? import('./sqlite.js')
    : import('./postgresql.js'));
  const driver = await connect(address, (query) => log.trace({ query }, 'query'));
  if (driver.warning) log.warn(driver.warning);

  let begun: OpenTransaction | undefined;
  // One client serves reads and transactions alike, since each holds 14 MB of tables.
  const prisma = new driver.Client({ adapter: prismaAdapter(driver, () => begun) });
  await prisma.$connect();

  function withStatements(models: object, connection: Connection, isShared = false): Transaction {
    const rows = (query: Sql) => connection.rows(compile(query, dialect));
    const batches = new WeakMap<QueryFor, (key: unknown) => Promise<object[]>>();
    function sharedRows(query: QueryFor, key: unknown): Promise<object[]> {
      if (!isShared) return rows(query([key]));
      const add = batches.get(query) ?? batched((keys) => rows(query(keys)));
      batches.set(query, add);
      return add(key);
    }
    return Object.create(models, {
      rows: { value: rows },
      sharedRows: { value: sharedRows },
      execute: { value: (statement: Sql) => connection.execute(compile(statement, dialect)) },
    }) as Transaction;
  }

  const queue = writeQueue(timeoutMs);
  let busyUntil = 0;
  function write<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return queue.inTime(async (deadline) => {
      const open = await driver.begin(deadline);
      busyUntil = performance.now() + BUSY_MS.holding;
      try {
        begun = open;
        return await prisma.$transaction(
          async (tx) => {
            await tx.$executeRaw`BEGIN`;
            return work(withStatements(tx, open));
          },
          {
            maxWait: MINUTE,
            timeout: 5 * MINUTE,
          },
        );
      } finally {
        // In case Prisma has not ended it.
        await open.end('ROLLBACK');
        busyUntil = performance.now() + BUSY_MS.after;
      }
    });
  }

  const { writeAlone, analyseNext } = driver;
  async function updateStatistics(): Promise<void> {
    while (analyseNext && (await queue.inTurn(analyseNext))) await letOthersWrite();
  }
  await updateStatistics();

  // One commit, and so one wait for the disk, serves the read marks of many pages.
  const writeTogether =
    writeAlone &&
    batched((statements: Statement[]) =>
      queue.inTime((deadline) => writeAlone(statements, deadline)),
    );
  const unlocked = withStatements(prisma, driver.reader, true);
  return {
    ...driver.dialectal,
    read: unlocked,
    async snapshot(work) {
      const open = await driver.beginSnapshot();
      try {
        return await work(withStatements({}, open));
      } finally {
        await open.close();
      }
    },
    write,
    writeWithoutLock: (work) => (writeAlone ? write(work) : work(unlocked)),
    async executeWithoutLock(statement) {
      if (!writeTogether) return unlocked.execute(statement);
      const compiled = compile(statement, dialect);
      const outcome = (await writeTogether(compiled)).get(compiled);
      if (typeof outcome !== 'number') throw outcome;
      return outcome;
    },
    isBusyWriting: () => !writeAlone && performance.now() < busyUntil,
    updateStatistics,
    close: () => queue.inTurn(() => prisma.$disconnect().then(() => driver.close())),
  };
}
