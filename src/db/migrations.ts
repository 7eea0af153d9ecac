import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '../base/files.js';
import type { Dialect } from '../config/urls.js';

export const CREATE_LEDGER = 'CREATE TABLE IF NOT EXISTS "_migration" ("name" TEXT PRIMARY KEY)';
export const READ_LEDGER = 'SELECT "name" FROM "_migration"';

export function knownMigrations(dialect: Dialect): string[] {
  return readdirSync(packagePath(`prisma/migrations/${dialect}`)).sort();
}

/** The script also records itself in the ledger. */
export function migrationScript(dialect: Dialect, name: string): string {
  const script = readFileSync(packagePath(`prisma/migrations/${dialect}/${name}`), 'utf8');
  return `${script}\nINSERT INTO "_migration" VALUES ('${name}');`;
}

/** The scripts still to run. */
export function pendingMigrations(dialect: Dialect, ledger: { name: string }[]): string[] {
  const known = knownMigrations(dialect);
  const applied = ledger.map(({ name }) => name);
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) throw new Error(`it was written by a newer Stoa (${unknown}); upgrade Stoa`);
  return known
    .filter((name) => !applied.includes(name))
    .map((name) => migrationScript(dialect, name));
}
