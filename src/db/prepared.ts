// A query that most pages run is built once, and each run only fills in its values.

import { LRUCache } from 'lru-cache';
import type { Dialect } from '../config/urls.js';
import { Query } from './select.js';
import { compile, sql, type Sql, type Statement } from './sql.js';

export type Placeholders<Values> = { [Name in keyof Values]: Sql<Values[Name]> };

class Placeholder {
  constructor(readonly name: string) {}
}

/** Many viewers' queries have the same text, which is then kept once. */
const texts = new LRUCache<string, string>({ max: 200, memoMethod: (text) => text });

class FilledQuery<Row> extends Query<Row> {
  constructor(override readonly compiled: (dialect: Dialect) => Statement) {
    super(sql`a prepared query is no part of another`, []);
  }
}

/** The query must be quick whatever its values, since on PostgreSQL those of all requests share a connection. */
export function prepared<Values extends Record<string, unknown>, Row>(
  build: (placeholders: Placeholders<Values>) => Query<Row>,
): (values: Values) => Query<Row> {
  const statements: Partial<Record<Dialect, Statement>> = {};
  function statementFor(names: string[], dialect: Dialect): Statement {
    const placeholders = names.map((name) => [name, sql`${new Placeholder(name)}`]);
    const query = build(Object.fromEntries(placeholders) as Placeholders<Values>);
    const statement = compile(query, dialect);
    return Object.assign(statement, { text: texts.memo(statement.text) });
  }
  return (given) =>
    new FilledQuery((dialect) => {
      const { text, values } = (statements[dialect] ??= statementFor(Object.keys(given), dialect));
      return {
        text,
        values: values.map((value) => (value instanceof Placeholder ? given[value.name] : value)),
        isReused: true,
        isQuick: true,
      };
    });
}
