import type { Logger } from 'pino';
import { MINUTE, SECOND } from '../base/time.js';
import type { Location } from '../config/urls.js';
import type { Database, Transaction } from './database.js';
import { prismaAdapter, type Connection, type OpenTransaction } from './driver.js';
import { compile, type Sql } from './sql.js';
import { letOthersWrite, writeQueue } from './write-queue.js';

/** A long transaction gets no lasting right of way. After a short one, the next is often on its way. */
const BUSY_MS = { holding: 100, after: 15 };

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

  const withStatements = (models: object, connection: Connection) =>
    Object.create(models, {
      rows: { value: (query: Sql) => connection.rows(compile(query, dialect)) },
      execute: { value: (statement: Sql) => connection.execute(compile(statement, dialect)) },
    }) as Transaction;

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

  const unlocked = withStatements(prisma, driver.reader);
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
    executeWithoutLock: (statement) =>
      writeAlone
        ? queue.inTime((deadline) => writeAlone(compile(statement, dialect), deadline))
        : unlocked.execute(statement),
    isBusyWriting: () => !writeAlone && performance.now() < busyUntil,
    updateStatistics,
    close: () => queue.inTurn(() => prisma.$disconnect().then(() => driver.close())),
  };
}
