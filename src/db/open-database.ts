import pLimit from 'p-limit';
import type { Logger } from 'pino';
import { MINUTE, SECOND } from '../base/time.js';
import type { Location } from '../config/database-location.js';
import type { Database, Transaction } from './database.js';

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
  const clients = [connections.reader, connections.writer];
  for (const client of clients) client.$on('query', ({ query }) => trace(query));

  const inTurn = pLimit(1);
  const transact = <T>(work: (tx: Transaction) => Promise<T>) => {
    // From now, and not from its turn, or a queue behind a held lock would wait many times over.
    const deadline = Date.now() + timeoutMs;
    const options = { maxWait: 10 * SECOND, timeout: 5 * MINUTE };
    return inTurn(() =>
      connections.writer.$transaction(
        async (tx) => work(await connections.lock(tx, deadline)),
        options,
      ),
    );
  };

  return {
    read: connections.reader,
    fullText: connections.fullText,
    rebuildFullText: connections.rebuildFullText,
    damage: connections.damage,
    write: transact,
    writeWithoutLock: (work) =>
      connections.unlockedWriter ? work(connections.unlockedWriter) : transact(work),
    close: () =>
      inTurn(async () => {
        for (const client of clients) await client.$disconnect();
      }),
  };
}
