import { PrismaPg } from '@prisma/adapter-pg';
import pLimit from 'p-limit';

/**
 * Prisma loads the relations of a query all at once. In a transaction they share one connection, and pg
 * warns that it will stop queueing for a busy one, so they are queued here.
 */
export class QueueingAdapter extends PrismaPg {
  override async connect(): ReturnType<PrismaPg['connect']> {
    const adapter = await super.connect();
    const start = adapter.startTransaction.bind(adapter);
    adapter.startTransaction = async (isolation) => {
      const tx = await start(isolation);
      const inTurn = pLimit(1);
      const [query, execute] = [tx.queryRaw.bind(tx), tx.executeRaw.bind(tx)];
      tx.queryRaw = (statement) => inTurn(query, statement);
      tx.executeRaw = (statement) => inTurn(execute, statement);
      return tx;
    };
    return adapter;
  }
}
