import type { SqlDriverAdapterFactory } from '@prisma/client/runtime/client';

type Adapter = Awaited<ReturnType<SqlDriverAdapterFactory['connect']>>;

/** Asked for only by `db.write`, whose transactions it tells from those that Prisma starts by itself. */
export const FOR_WRITING = 'Serializable';

/**
 * Sends the transactions of `db.write` to the writer's connection, and all else to the reader's.
 * A Prisma client for each would do the same, but every client holds 14 MB of tables.
 */
export function routingAdapter(reader: Adapter, writer: Adapter): SqlDriverAdapterFactory {
  const [start, dispose] = [reader.startTransaction.bind(reader), reader.dispose.bind(reader)];
  reader.startTransaction = (isolation) => (isolation ? writer.startTransaction() : start());
  reader.dispose = async () => {
    await writer.dispose();
    await dispose();
  };
  return {
    provider: reader.provider,
    adapterName: reader.adapterName,
    connect: () => Promise.resolve(reader),
  };
}
