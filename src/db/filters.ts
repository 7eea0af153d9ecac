// A rule is written once, as a Prisma filter. Its SQL is derived here, for the filters that rules use.

import { MODELS } from './generated/models.js';
import type { Prisma } from './generated/sqlite/client.js';
import { ABOUT, asCheck, p, t, table, type Model } from './select.js';
import { isAmong, isIn, rawSql, sql, sqlList, type Sql } from './sql.js';

export type Filter<M extends Model> = NonNullable<
  Prisma.TypeMap['model'][M]['operations']['findMany']['args']['where']
>;

type From<M extends Model = Model> = Sql & { [ABOUT]: { model: M; alias: string } };

/** The tables that the statement has joined already, by the names of their relations. */
type Joined = Partial<Record<string, From>>;

interface Relation {
  model: Model;
  from: readonly string[];
  to: readonly string[];
}

const COMPARISONS: Record<string, Sql> = {
  equals: sql`=`,
  not: sql`<>`,
  lt: sql`<`,
  lte: sql`<=`,
  gt: sql`>`,
  gte: sql`>=`,
};

const columnOf = (from: From, name = ''): Sql => Reflect.get(from, name) as Sql;

const given = (filter: unknown): [string, unknown][] =>
  Object.entries(filter as object).filter(([, value]) => value !== undefined);

function refuse(what: string): never {
  throw new Error(`The filter ${what} has no SQL form`);
}

/** As in Prisma, a filter that says nothing is left out of the list that it stands in. */
type Condition = Sql | undefined;

function joinedBy(operator: ' AND ' | ' OR ', conditions: Condition[]): Condition {
  const some = conditions.filter((condition) => condition !== undefined);
  return some.length > 1 ? sql`(${sqlList(some, operator)})` : some[0];
}

function comparison(column: Sql, operator: string, value: unknown): Sql {
  if (operator === 'not' && value === null) return sql`${column} IS NOT NULL`;
  // A list of ids is a check and no way to find rows: from its index, a planner would have to sort them all.
  if (operator === 'in' && Array.isArray(value))
    return typeof value[0] === 'number'
      ? asCheck(isAmong(column as Sql<number>, value as number[]))
      : isIn(column, value);
  const isPlain = typeof value !== 'object' || value instanceof Date;
  if (!COMPARISONS[operator] || !isPlain) refuse(operator);
  return sql`${column} ${COMPARISONS[operator]} ${value}`;
}

/** Flags and single words are written out, as partial indexes have them. Give `equals` a word that varies. */
function onColumn(column: Sql, filter: unknown): Condition {
  if (filter === null) return sql`${column} IS NULL`;
  if (typeof filter === 'boolean') return filter ? column : sql`NOT ${column}`;
  if (typeof filter === 'string' && /^\w*$/.test(filter))
    return sql`${column} = ${rawSql(`'${filter}'`)}`;
  if (typeof filter !== 'object' || filter instanceof Date) return sql`${column} = ${filter}`;
  return joinedBy(
    ' AND ',
    given(filter).map(([operator, value]) => comparison(column, operator, value)),
  );
}

function onRelation(from: From, name: string, relation: Relation, filter: object): Condition {
  const other = table(relation.model, `${from[ABOUT].alias.replaceAll('"', '')}_${name}`);
  const keys = relation.from.map(
    (key, at) => sql`${columnOf(other, relation.to[at])} = ${columnOf(from, key)}`,
  );
  const exists = (inner: unknown) =>
    sql`EXISTS (SELECT 1 FROM ${other} WHERE ${joinedBy(' AND ', [...keys, translate(other, inner, {})])})`;
  if (given(filter).length === 0) return undefined;
  if ('none' in filter) return sql`NOT ${exists(filter.none)}`;
  return exists('some' in filter ? filter.some : filter);
}

function translate(from: From, filter: unknown, joined: Joined): Condition {
  const { columns, relations } = MODELS[from[ABOUT].model];
  const each = (filters: unknown) =>
    (Array.isArray(filters) ? filters : [filters]).map((one) => translate(from, one, joined));
  return joinedBy(
    ' AND ',
    given(filter).map(([name, value]) => {
      if (name in columns) return onColumn(columnOf(from, name), value);
      if (name === 'AND') return joinedBy(' AND ', each(value));
      // Prisma takes an empty one for false, or inside another for true.
      if (name === 'OR') return joinedBy(' OR ', each(value)) ?? refuse('OR of nothing');
      if (name === 'NOT')
        return joinedBy(
          ' AND ',
          each(value).map((one) => one && sql`NOT (${one})`),
        );
      const relation = (relations as Partial<Record<string, Relation>>)[name] ?? refuse(name);
      const other = joined[name];
      return other
        ? translate(other, value, joined)
        : onRelation(from, name, relation, value as object);
    }),
  );
}

/** Whether the table's row passes the filter. Each relation is a subquery, unless it is among the `joined`. */
export function matches<M extends Model>(
  from: From<M>,
  filter: NoInfer<Filter<M>>,
  joined: Joined = {},
): Sql {
  return translate(from, filter, joined) ?? sql`TRUE`;
}

/** For a statement that has joined the post `p` to its thread `t`. */
export const postMatches = (filter: Filter<'Post'>): Sql => matches(p, filter, { thread: t });
