// Prisma's raw queries, run as prepared statements on its own connections. They mean the same and cost
// a fraction as much. One thing is added: an array is a single value, for `"id" IN (${ids})`.

import { sqltag } from '@prisma/client/runtime/client';
import type { Prisma } from './database.js';

/** Gives a statement's rows, or how many it changed. */
export type RunStatement = (statement: Prisma.Sql, wanted: 'rows' | 'count') => Promise<unknown>;

export function withPreparedStatements<Client extends object>(
  client: Client,
  run: RunStatement,
): Client {
  const query = (strings: TemplateStringsArray, ...values: unknown[]) =>
    run(sqltag(strings, ...values), 'rows');
  const execute = (strings: TemplateStringsArray, ...values: unknown[]) =>
    run(sqltag(strings, ...values), 'count');
  return new Proxy(client, {
    get: (target, name): unknown =>
      name === '$queryRaw' ? query : name === '$executeRaw' ? execute : Reflect.get(target, name),
  });
}

/** What came after the end would be committed alone. The code is Prisma's own. */
export function transactionClosed(): Error {
  return Object.assign(new Error('Transaction already closed'), { code: 'P2028' });
}
