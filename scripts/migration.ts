import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pino } from 'pino';
import type { Location } from '../src/config/urls.js';
import { openDatabase } from '../src/db/open-database.js';
import { startPostgres } from './postgres.js';
import { schemaDiff } from './schema-diff.js';

async function writeMigration(location: Location, name: string): Promise<void> {
  const db = await openDatabase(location, pino());
  await db.close();
  const sql = await schemaDiff(location);
  if (!sql) return;
  const folder = `prisma/migrations/${location.dialect}`;
  const file = `${folder}/${String(readdirSync(folder).length + 1).padStart(3, '0')}-${name}.sql`;
  writeFileSync(file, sql.replace(/^-- (Create|Add)\w+\n/gm, '').trimEnd() + '\n');
  console.log(`Wrote ${file}`);
}

const name = process.argv[2];
if (!name) throw new Error('Usage: npm run migration NAME');

const scratch = mkdtempSync(join(tmpdir(), 'stoa-migration-'));
const postgres = await startPostgres();
try {
  await writeMigration({ dialect: 'sqlite', address: join(scratch, 'stoa.db') }, name);
  await writeMigration({ dialect: 'postgresql', address: postgres.url }, name);
} finally {
  postgres.stop();
  rmSync(scratch, { recursive: true });
}
