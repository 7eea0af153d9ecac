import pLimit from 'p-limit';
import type { Logger } from 'pino';
import { MINUTE, SECOND } from '../base/time.js';
import type { Location } from '../config/database-location.js';
import type { Database, Transaction } from './database.js';
import { FOR_WRITING } from './routing-adapter.js';

/** A long transaction gets no lasting right of way. After a short one, the next is often on its way. */
const BUSY_MS = { holding: 100, after: 15 };

export async function openDatabase(
  location: Location,
  log: Logger,
  timeoutMs = 10 * SECOND,
): Promise<Database> {
  const { connect } = await (location.dialect === 'sqlite'
    ? import('./sqlite.js')
    : import('./postgresql.js'));
  const trace = (query: string) => log.trace({ query }, 'query');
  const connections = await connect(
    location.address,
    log.isLevelEnabled('trace') ? [{ emit: 'event', level: 'query' }] : [],
    trace,
  );
  if (connections.warning) log.warn(connections.warning);
  const { client, writeAlone } = connections;
  client.$on('query', ({ query }) => trace(query));

  const inTurn = pLimit(1);
  let busyUntil = 0;
  const transact = <T>(work: (tx: Transaction) => Promise<T>) => {
    // From now, and not from its turn, or a queue behind a held lock would wait many times over.
    const deadline = Date.now() + timeoutMs;
    const options = {
      maxWait: 10 * SECOND,
      timeout: 5 * MINUTE,
      isolationLevel: FOR_WRITING,
    } as const;
    return inTurn(() =>
      client
        .$transaction(async (tx) => {
          const locked = await connections.lock(tx, deadline);
          busyUntil = performance.now() + BUSY_MS.holding;
          return work(locked);
        }, options)
        .finally(() => (busyUntil = performance.now() + BUSY_MS.after)),
    );
  };

  return {
    read: client,
    fullText: connections.fullText,
    likeAny: connections.likeAny,
    rebuildFullText: connections.rebuildFullText,
    damage: connections.damage,
    expectBulk: connections.expectBulk,
    write: transact,
    writeWithoutLock: (work) => (writeAlone ? transact(work) : work(client)),
    executeWithoutLock: (statement) =>
      writeAlone
        ? inTurn(writeAlone, statement, Date.now() + timeoutMs)
        : client.$executeRaw`${statement}`,
    isBusyWriting: () => !writeAlone && performance.now() < busyUntil,
    close: () => inTurn(() => client.$disconnect()),
  };
}
