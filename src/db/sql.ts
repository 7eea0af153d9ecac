// SQL in pieces. Whatever else stands in a `sql` template is bound as a value.

import type { Dialect } from '../config/urls.js';

declare const TYPE: unique symbol;

/** `T` is the type of an expression's value. */
export class Sql<T = unknown> {
  declare readonly [TYPE]?: T;
  constructor(
    readonly strings: readonly string[],
    readonly values: readonly unknown[] = [],
  ) {}

  /** Only a prepared query has it. */
  compiled?(dialect: Dialect): Statement;
}

class ByDialect {
  constructor(readonly forms: Record<Dialect, Sql>) {}
}

export function sql<T = unknown>(strings: TemplateStringsArray, ...values: unknown[]): Sql<T> {
  return new Sql(strings, values);
}

/** Only for text that the code itself has made. */
export const rawSql = (text: string): Sql => new Sql([text]);

export const noSql = sql``;

export function sqlList(items: readonly unknown[], separator = ', '): Sql {
  return new Sql([...items.map((_, at) => (at === 0 ? '' : separator)), ''], items);
}

export function byDialect(forms: Record<Dialect, Sql>): Sql {
  return sql`${new ByDialect(forms)}`;
}

/** The list is one bound value, so it can be of any length and the statement stays the same. */
export function isIn<T>(
  column: Sql<T>,
  list: readonly NoInfer<T | undefined>[] | Sql<NoInfer<T>[]>,
): Sql {
  return byDialect({
    sqlite: sql`${column} IN (SELECT value FROM json_each(${list}))`,
    postgresql: sql`${column} = ANY(${list})`,
  });
}

const gapsByList = new WeakMap<readonly number[], { last: number; gaps?: number[] }>();

function gapsIn(ids: readonly number[]): { last: number; gaps?: number[] } {
  const [last, present] = [Math.max(0, ...ids), new Set(ids)];
  if (last > 2 * ids.length) return { last };
  return {
    last,
    gaps: Array.from({ length: last }, (_, at) => at + 1).filter((id) => !present.has(id)),
  };
}

/**
 * `isIn`, for ids above 0 in a list that is never changed. A bound list is indexed anew at each run,
 * and most viewers read nearly every category, so it is cheaper to name the few that they do not.
 */
export function isAmong(column: Sql<number>, ids: readonly number[]): Sql {
  const known = gapsByList.get(ids) ?? gapsIn(ids);
  gapsByList.set(ids, known);
  const { last, gaps } = known;
  if (!gaps) return isIn(column, ids);
  return gaps.length > 0
    ? sql`(${column} BETWEEN 1 AND ${last} AND NOT ${isIn(column, gaps)})`
    : sql`(${column} BETWEEN 1 AND ${last})`;
}

export function likeAny(text: Sql, patterns: string[]): Sql {
  return byDialect({
    sqlite: sql`EXISTS (SELECT 1 FROM json_each(${patterns}) WHERE ${text} LIKE value)`,
    postgresql: sql`${text} LIKE ANY(${patterns})`,
  });
}

/** Stands in a statement that is not worth preparing on PostgreSQL. */
export const PLANNED_EACH_TIME = sql``;

export interface Statement {
  text: string;
  values: unknown[];
  isReused: boolean;
  /** Of a prepared query. */
  isQuick?: boolean;
}

export function compile(statement: Sql, dialect: Dialect): Statement {
  if (statement.compiled) return statement.compiled(dialect);
  let text = '';
  let isReused = true;
  const bound: unknown[] = [];
  const add = ({ strings, values }: Sql): void => {
    text += strings[0] ?? '';
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (value === PLANNED_EACH_TIME) isReused = false;
      else if (value instanceof Sql) add(value);
      else if (value instanceof ByDialect) add(value.forms[dialect]);
      else {
        bound.push(value);
        text += dialect === 'sqlite' ? '?' : `$${bound.length}`;
      }
      text += strings[at + 1] ?? '';
    }
  };
  add(statement);
  return { text, values: bound, isReused };
}
