// Reads a board's tables in the same way from its database and from a dump of it.

import { FURTHER_NOTICE } from '../../access/standing.js';
import { nameSettingInError } from '../../base/errors.js';
import { SECOND } from '../../base/time.js';
import { allRows, asText, type Row, type SqlSource } from '../sql.js';

/** A row, read leniently, since columns come and go between versions. */
export interface Fields {
  text: (column: string) => string;
  number: (column: string, fallback?: number) => number;
  /** A list such as `2,5`. */
  numbers: (column: string) => number[];
  flag: (column: string) => boolean;
  /** From Unix seconds, or a timestamp in UTC. */
  time: (column: string) => Date;
  /** Nothing where it is empty or 0. */
  optionalTime: (column: string) => Date | undefined;
}

/** A table that the board does not have is empty. */
export interface Tables {
  all: (table: string) => Promise<Fields[]>;
  count: (table: string) => Promise<number>;
  /** A large table in pages, by one or two ids, so that other queries can be made in between. */
  pages: (table: string, first: string, second?: string) => AsyncGenerator<Fields[]>;
  /** The rows of another table that belong to some, by an id that they share. */
  related: (
    table: string,
    column: string,
    ids: (number | string)[],
    most?: number,
  ) => Promise<Related>;
}

export type Related = (id: number | string) => Fields[];

const PAGE = 500;

function timeOf(text: string): Date {
  const time = /^\d{4,}-/.test(text)
    ? Date.parse(`${text.replace(' ', 'T')}Z`)
    : Number(text) * SECOND;
  const isLate = time > FURTHER_NOTICE.getTime() || /^(\d{5,}-|infinity)/.test(text);
  return isLate ? FURTHER_NOTICE : new Date(time > 0 ? time : 0);
}

function fieldsOf(row: Row, mend: (text: string) => string): Fields {
  const raw = (column: string) => asText(row[column]);
  return {
    text: (column) => mend(raw(column).replaceAll('\0', '')),
    number: (column, fallback = 0) => Math.trunc(Number(asText(row[column] ?? fallback))) || 0,
    numbers: (column) => (raw(column).match(/-?\d+/g) ?? []).map(Number),
    flag: (column) => /^(1|t|true)$/.test(raw(column)),
    time: (column) => timeOf(raw(column)),
    optionalTime: (column) => (/^0?$/.test(raw(column)) ? undefined : timeOf(raw(column))),
  };
}

export const idsIn = (rows: Fields[], column: string): number[] =>
  rows.map(({ number }) => number(column));

export const sortedBy = (rows: Fields[], column: string): Fields[] =>
  rows.toSorted((a, b) => a.number(column) - b.number(column));

export function groupedBy(rows: Fields[], column: string): Related {
  const groups = new Map<string, Fields[]>();
  for (const row of rows) {
    const group = groups.get(row.text(column));
    if (group) group.push(row);
    else groups.set(row.text(column), [row]);
  }
  return (id) => groups.get(String(id)) ?? [];
}

export async function settingsOf(
  tables: Tables,
  table: string,
  name: string,
  value: string,
): Promise<Map<string, string>> {
  return new Map((await tables.all(table)).map(({ text }) => [text(name), text(value)]));
}

const literal = (id: number | string): string =>
  typeof id === 'number' ? String(id) : `'${id.replace(/\W/g, '')}'`;

/** `names` has each table's own name, with the board's prefix. */
export function tablesOf(
  source: SqlSource,
  names: Map<string, string>,
  mend: (text: string) => string,
): Tables {
  async function select(
    table: string,
    rest = '',
    by: string[] = [],
    what = '*',
  ): Promise<Fields[]> {
    const name = names.get(table);
    if (name === undefined) return [];
    const read = async () => {
      if (by.length > 0) source.index?.(name, by);
      return allRows(source, `SELECT ${what} FROM ${source.quoted(name)} ${rest}`);
    };
    const rows = await read().catch(nameSettingInError(`Cannot read ${name}`));
    return rows.map((row) => fieldsOf(row, mend));
  }
  return {
    all: (table) => select(table),
    count: async (table) =>
      (await select(table, '', [], 'COUNT(*) AS total'))[0]?.number('total') ?? 0,
    async *pages(table, first, second) {
      const by = second ? [first, second] : [first];
      for (let where = ''; ;) {
        const rows = await select(table, `${where} ORDER BY ${by.join()} LIMIT ${PAGE}`, by);
        const last = rows.at(-1);
        if (!last) return;
        if (by.some((column) => !/^-?\d+$/.test(last.text(column))))
          throw new Error(`Cannot read ${names.get(table) ?? ''}: a row has no ${by.join(' or ')}`);
        yield rows;
        const id = last.number(first);
        where = second
          ? `WHERE ${first} >= ${id} AND (${first} > ${id} OR ${second} > ${last.number(second)})`
          : `WHERE ${first} > ${id}`;
      }
    },
    async related(table, column, ids, most) {
      const where = `WHERE ${column} IN (${[...new Set(ids)].map(literal).join()}) ${most ? `LIMIT ${most}` : ''}`;
      return groupedBy(ids.length > 0 ? await select(table, where, [column]) : [], column);
    },
  };
}

export async function firstOf(
  { pages }: Tables,
  table: string,
  id: string,
): Promise<Fields | undefined> {
  for await (const [first] of pages(table, id)) return first;
  return undefined;
}
