import { readFileSync } from 'node:fs';
import type { Dialect } from '../src/config/urls.js';

export const dialects: Dialect[] = ['sqlite', 'postgresql'];

/** The one schema names SQLite, as its provider and in its client's folder. */
export function schemaFor(dialect: Dialect): string {
  return readFileSync('prisma/schema.prisma', 'utf8').replaceAll('sqlite"', `${dialect}"`);
}
