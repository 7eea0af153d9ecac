import { SECOND } from '../../base/time.js';
import type { Key } from '../../models/imports/ledger.js';
import type { Run } from '../../models/imports/run.js';
import { asText, type Row } from '../sql.js';

/** A row, read leniently, since columns come and go between versions. */
export interface Fields {
  text: (column: string) => string;
  number: (column: string, fallback?: number) => number;
  time: (column: string) => Date;
}

export interface Board {
  run: Run;
  /** In a query, `{posts}` stands for that table under the board's prefix. */
  all: (query: string) => Promise<Fields[]>;
  config: Map<string, string>;
  /** The board's folder, if it was given. */
  files?: string;
  advance: () => void;
}

const PAGE = 500;

export function fieldsOf(row: Row): Fields {
  const number = (column: string, fallback = 0) => Number(asText(row[column] ?? fallback));
  return {
    text: (column) => asText(row[column]),
    number,
    time: (column) => new Date(number(column) * SECOND),
  };
}

/** A whole table in pages, by its id, so that other queries can be made in between. */
export async function* pagesOf(board: Board, table: string, id: string): AsyncGenerator<Fields[]> {
  for (let last: number | undefined = -1; last !== undefined;) {
    const rows = await board.all(
      `SELECT * FROM {${table}} WHERE ${id} > ${last} ORDER BY ${id} LIMIT ${PAGE}`,
    );
    if (rows.length > 0) yield rows;
    last = rows.at(-1)?.number(id);
  }
}

/** The rows of another table that belong to these, by the id that they share. */
export async function related(
  board: Board,
  query: string,
  column: string,
  ids: number[],
  order = column,
): Promise<(id: number) => Fields[]> {
  const rows = await board.all(
    `${query} ${column} IN (${[-1, ...new Set(ids)].join()}) ORDER BY ${order}`,
  );
  const groups = new Map<number, Fields[]>();
  for (const row of rows)
    groups.set(row.number(column), [...(groups.get(row.number(column)) ?? []), row]);
  return (id) => groups.get(id) ?? [];
}

/** The user that stands for all guests. */
export const ANONYMOUS = 1;

export const userKey = (id: number): Key => ['phpbb:user', String(id)];
