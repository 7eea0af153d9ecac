// Tables and columns as typed pieces of SQL, so that the compiler checks their names, and knows a query's rows.

import { MODELS } from './generated/models.js';
import type { Prisma } from './generated/sqlite/client.js';
import { rawSql, Sql, sql, sqlList } from './sql.js';

export type Model = Prisma.ModelName;

type Scalars<M extends Model> = Prisma.TypeMap['model'][M]['payload']['scalars'];

export type RowOf<M extends Model> = {
  [Column in keyof Scalars<M>]: Scalars<M>[Column] extends Uint8Array
    ? Buffer<ArrayBuffer>
    : Scalars<M>[Column];
};

export type Column<M extends Model> = keyof (typeof MODELS)[M]['columns'] & string;

export type Columns<Row> = { readonly [Column in keyof Row]: Sql<Row[Column]> };

/** A symbol, so that it can be no column's name. */
export const ABOUT = Symbol('about');

/** A table or a subquery. In a template it stands for itself, as after FROM. */
export type Source<Row> = Sql<Row> & Columns<Row> & { [ABOUT]: { alias: string; names: string[] } };

export type Table<M extends Model> = Source<RowOf<M>> & { [ABOUT]: { model: M } };

function source(from: Sql, about: { alias: string; names: string[]; model?: Model }): unknown {
  const columns = about.names.map((name) => [name, rawSql(`${about.alias}."${name}"`)] as const);
  return Object.assign(from, Object.fromEntries(columns), { [ABOUT]: about });
}

const tables = new Map<string, unknown>();

export function table<M extends Model>(model: M, alias?: string): Table<M> {
  const from = alias ? `"${model}" AS ${alias}` : `"${model}"`;
  if (!tables.has(from)) {
    const names = Object.keys(MODELS[model].columns);
    tables.set(from, source(rawSql(from), { model, alias: alias ?? from, names }));
  }
  return tables.get(from) as Table<M>;
}

/** The post, thread and member that conditions are about, wherever they are put together. */
export const p = table('Post', 'p');
export const t = table('Thread', 't');
export const m = table('Member', 'm');

/** A statement that gives rows. */
export class Query<Row> extends Sql<Row[]> {
  constructor(
    statement: Sql,
    readonly names: string[],
  ) {
    super(statement.strings, statement.values);
  }

  /** A template tag. */
  append(strings: TemplateStringsArray, ...values: unknown[]): Query<Row> {
    return new Query(sql`${this} ${sql(strings, ...values)}`, this.names);
  }

  /** The other must have the same columns in the same order. */
  unionAll(other: Query<Row>): Query<Row> {
    return this.append`UNION ALL ${other}`;
  }

  as(alias: string): Source<Row> {
    return source(sql`(${this}) AS ${rawSql(alias)}`, { alias, names: this.names }) as Source<Row>;
  }
}

/** All columns of a table, or some expressions by their names. */
type Selection = Record<string, Sql> | (Sql & { [ABOUT]: { alias: string; names: string[] } });

type Selected<Selections> = Selections extends [infer First, ...infer Rest]
  ? (First extends Sql<infer Row> & { [ABOUT]: unknown }
      ? Row
      : { -readonly [Name in keyof First]: First[Name] extends Sql<infer T> ? T : never }) &
      Selected<Rest>
  : unknown;

function listed(selections: Selection[]): { list: Sql; names: string[] } {
  const [items, names]: [Sql[], string[]] = [[], []];
  for (const selection of selections) {
    if (selection instanceof Sql) {
      items.push(rawSql(`${selection[ABOUT].alias}.*`));
      names.push(...selection[ABOUT].names);
    } else
      for (const [name, expression] of Object.entries(selection)) {
        items.push(new Sql(['', ` AS "${name}"`], [expression]));
        names.push(name);
      }
  }
  return { list: sqlList(items), names };
}

/** For example: select(t, { author: m.handle })`FROM ${t} JOIN ${m} ON ${m.id} = ${t.authorId}` */
export function select<Selections extends Selection[]>(
  ...selections: Selections
): (strings: TemplateStringsArray, ...values: unknown[]) => Query<Selected<Selections>> {
  const { list, names } = listed(selections);
  return (strings, ...values) => new Query(sql`SELECT ${list} ${sql(strings, ...values)}`, names);
}

/** SQLite takes no alias here, so the statement's table must have none. */
export function returning<Selections extends Selection[]>(
  statement: Sql,
  ...selections: Selections
): Query<Selected<Selections>> {
  const { list, names } = listed(selections);
  return new Query(sql`${statement} RETURNING ${list}`, names);
}

export function pick<Row, Name extends keyof Row>(
  from: Source<Row>,
  ...names: Name[]
): Columns<Pick<Row, Name>> {
  const picked: unknown = Object.fromEntries(names.map((name) => [name, from[name]]));
  return picked as Columns<Pick<Row, Name>>;
}

/** A column of a table that may have no row in a LEFT JOIN. */
export const orNull = <T>(column: Sql<T>): Sql<T | null> => column;

/** The expression's value in the first row that is found: first(p.id)`FROM …` */
export function first<T>(
  expression: Sql<T>,
): (strings: TemplateStringsArray, ...values: unknown[]) => Sql<T | null> {
  return (strings, ...values) => sql`(SELECT ${expression} ${sql(strings, ...values)} LIMIT 1)`;
}

export function count(where?: Sql): Sql<number> {
  return where ? sql`COUNT(*) FILTER (WHERE ${where})` : sql`COUNT(*)`;
}

export const sum = (expression: Sql<number>): Sql<number> => sql`COALESCE(SUM(${expression}), 0)`;

/** A group's ids as one text, with commas. */
export function joinedIds(id: Sql<number>): Sql<string | null> {
  return sql`string_agg(CAST(${id} AS TEXT), ',')`;
}

export function coalesce<T>(expression: Sql<T | null>, otherwise: Sql<T>): Sql<T> {
  return sql`COALESCE(${expression}, ${otherwise})`;
}

/** Null as 0, which is nobody's id. It also keeps a planner from the column's index. */
export const orZero = (id: Sql<number | null>): Sql<number> => sql`COALESCE(${id}, 0)`;

/**
 * A condition that most rows pass. A planner uses no index for it, and PostgreSQL expects half to pass.
 * Without statistics it would expect almost none, and start its plan from that table.
 */
export const asCheck = (condition: Sql): Sql =>
  sql`CASE WHEN ${condition} THEN TRUE ELSE FALSE END`;
