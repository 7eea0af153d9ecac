// Works out which program wrote a database, and under which prefix.

import { IMPORTERS } from '../list.js';
import type { Software } from './software.js';

/** With two tables by which it is known. */
type Program = [name: string, tables: string[], importer?: string];

const PROGRAMS: Program[] = [
  ...IMPORTERS.flatMap(({ name, database }): Program[] =>
    database ? [[database.program, database.tables, name]] : [],
  ),
  ['phpBB 2', ['auth_access', 'posts_text']],
  ['Flarum', ['discussions', 'discussion_user']],
  ['vBulletin', ['postparsed', 'usertextfield']],
  ['XenForo', ['xf_post', 'xf_thread']],
  ['Invision Community', ['core_members', 'forums_posts']],
  ['WordPress', ['postmeta', 'usermeta']],
];

function prefixesWith(names: string[], [first = '', ...others]: string[]): string[] {
  return names
    .filter((name) => name.endsWith(first))
    .map((name) => name.slice(0, -first.length))
    .filter((prefix) => others.every((table) => names.includes(prefix + table)));
}

function whyNoBoard({ id, name, required }: Software, names: string[], prefix?: string): string {
  const [program, tables = [], importer] =
    PROGRAMS.toSorted((a, b) => Number(b[2] === id) - Number(a[2] === id)).find(
      ([, tables]) => prefixesWith(names, tables).length > 0,
    ) ?? [];
  const found = prefixesWith(names, tables);
  if (importer === id) {
    const own = prefix ?? found[0] ?? '';
    if (!found.includes(own))
      return `No ${name} board was found under the prefix "${own}" (--prefix). There is one under "${found.join('", "')}"`;
    const missing = required.map((table) => own + table).filter((table) => !names.includes(table));
    return `This ${name} board lacks the tables ${missing.join(', ')}. Its dump was cut off, or only some tables were exported`;
  }
  if (importer) return `This is not ${name} but ${program ?? ''}. Use: stoa import ${importer}`;
  if (program)
    return `This is not ${name} but another program, ${program}, for which Stoa has no importer`;
  return names.length > 0
    ? `No ${name} board was found. This is another program’s database, or it was cut off. Its tables include ${names.slice(0, 5).join(', ')}`
    : `No ${name} board was found, as there are no tables`;
}

/** Gives the full name of each of the board's tables that is there. */
export function findTables(software: Software, all: string[], given?: string): Map<string, string> {
  const names = all.map((name) => name.toLowerCase());
  const wanted = given?.toLowerCase();
  const fitting = prefixesWith(names, software.required);
  const usual = fitting.length === 1 ? fitting[0] : software.defaultPrefix;
  const prefix = fitting.find((each) => each === (wanted ?? usual));
  if (prefix === undefined && wanted === undefined && fitting.length > 1)
    throw new Error(
      `There are several ${software.name} boards. Choose one with --prefix: ${fitting.join(', ')}`,
    );
  if (prefix === undefined) throw new Error(whyNoBoard(software, names, wanted));
  return new Map(
    [...software.required, ...software.optional].flatMap((table) => {
      const name = all[names.indexOf(prefix + table)];
      return name ? [[table, name]] : [];
    }),
  );
}

export const wantedBy =
  ({ required, optional }: Software) =>
  (name: string): boolean =>
    [...required, ...optional].some((table) => name.toLowerCase().endsWith(table));
