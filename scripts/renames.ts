// What tables and columns are called now, read from PostgreSQL's migrations, since SQLite's often copy instead.

import { knownMigrations, migrationScript } from '../src/db/migrations.js';

const RENAME = /^ALTER TABLE "(\w+)" RENAME (?:COLUMN "(\w+)" )?TO "(\w+)"/gm;

interface Name {
  table: string;
  column?: string;
}

/** Since a database had only this many migrations. */
export function renamesAfter(applied: number): (Name & { to: string })[] {
  return knownMigrations('postgresql')
    .slice(applied)
    .flatMap((name) => [...migrationScript('postgresql', name).matchAll(RENAME)])
    .map(([, table = '', column, to = '']) => ({ table, column, to }));
}

export function renamed(renames: ReturnType<typeof renamesAfter>, name: Name): Name {
  return renames.reduce((now, { table, column, to }) => {
    if (table !== now.table) return now;
    if (!column) return { ...now, table: to };
    return column === now.column ? { table, column: to } : now;
  }, name);
}
