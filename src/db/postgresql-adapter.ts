import { PrismaPg } from '@prisma/adapter-pg';
import pLimit from 'p-limit';
import type pg from 'pg';
import { markConnectionFailure } from './postgresql-client.js';
import type { Query } from './postgresql-statements.js';
import { transactionClosed } from './raw-queries.js';

/**
 * Prisma loads the relations of a query all at once. In a transaction they share one connection, and pg
 * warns that it will stop queueing for a busy one, so they are queued here, with our own statements.
 */
export class QueueingAdapter extends PrismaPg {
  /** Queries in the transaction that began last. */
  inTransaction: Query = () => Promise.reject(transactionClosed());

  override async connect(): ReturnType<PrismaPg['connect']> {
    const adapter = await super.connect();
    const [read, write] = [adapter.queryRaw.bind(adapter), adapter.executeRaw.bind(adapter)];
    adapter.queryRaw = (statement) => read(statement).catch(markConnectionFailure);
    adapter.executeRaw = (statement) => write(statement).catch(markConnectionFailure);
    const start = adapter.startTransaction.bind(adapter);
    adapter.startTransaction = async (isolation) => {
      const tx = await start(isolation).catch(markConnectionFailure);
      const { client } = tx as unknown as { client: pg.PoolClient };
      const inTurn = pLimit(1);
      const [query, execute] = [tx.queryRaw.bind(tx), tx.executeRaw.bind(tx)];
      let isOpen = true;
      tx.queryRaw = (statement) => inTurn(query, statement).catch(markConnectionFailure);
      tx.executeRaw = (statement) => {
        if (/^(COMMIT|ROLLBACK)$/.test(statement.sql)) isOpen = false;
        return inTurn(execute, statement).catch(markConnectionFailure);
      };
      this.inTransaction = (config) =>
        isOpen
          ? inTurn(() => client.query(config).catch(markConnectionFailure))
          : Promise.reject(transactionClosed());
      return tx;
    };
    return adapter;
  }
}
