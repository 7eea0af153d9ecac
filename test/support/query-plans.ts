// Each forum's Prisma client would compile its queries again, which is a tenth of a test's work.
// Prisma itself uses a plan many times, so here the clients of one process share theirs.

import { QueryCompiler as ForPostgres } from '@prisma/client/runtime/query_compiler_small_bg.postgresql.mjs';
import { QueryCompiler as ForSqlite } from '@prisma/client/runtime/query_compiler_small_bg.sqlite.mjs';
import { LRUCache } from 'lru-cache';

/** Its plan tells apart the clients that cannot share, such as those of two PostgreSQL schemas. */
const PROBE = JSON.stringify({
  modelName: 'Site',
  action: 'findFirst',
  query: { arguments: {}, selection: { id: true } },
});

const plans = new LRUCache({ maxSize: 20_000_000, sizeCalculation: (_, key) => key.length });

for (const { prototype } of [ForSqlite, ForPostgres]) {
  const { compile } = prototype;
  prototype.compile = function (query) {
    this.kind ??= JSON.stringify(compile.call(this, PROBE));
    const key = this.kind + query;
    const plan = plans.get(key) ?? compile.call(this, query);
    plans.set(key, plan);
    return plan;
  };
}
