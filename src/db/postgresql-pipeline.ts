import type pg from 'pg';

/**
 * Sends queries on one connection without waiting for the results of earlier ones. When many requests are
 * served at once, the server then wakes once for several. The pool must have been opened with `pipeline`.
 */
export function pipelined(
  pool: pg.Pool,
): (query: pg.QueryConfig) => Promise<pg.QueryResult<object>> {
  let held: { client: Promise<pg.PoolClient>; users: number } | undefined;
  return async (query) => {
    const lease = (held ??= { client: pool.connect(), users: 0 });
    lease.users++;
    let client: pg.PoolClient | undefined;
    try {
      client = await lease.client;
      return await client.query<object>(query);
    } catch (error) {
      // The connection may be lost, so later queries ask the pool again.
      if (held === lease) held = undefined;
      throw error;
    } finally {
      if (--lease.users === 0) {
        const hasFailed = held !== lease;
        if (!hasFailed) held = undefined;
        client?.release(hasFailed);
      }
    }
  };
}
