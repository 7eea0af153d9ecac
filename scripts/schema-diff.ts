import { readFileSync, rmSync } from 'node:fs';
import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils';
import type * as Engine from '@prisma/schema-engine-wasm';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import Sqlite from 'better-sqlite3';
import pg from 'pg';
import type { Location } from '../src/config/urls.js';
import { schemaFor } from './schema.js';
import { withTriggers } from './triggers.js';

type Bindings = typeof Engine & { __wbg_set_wasm: (exports: WebAssembly.Exports) => void };

/** Prisma's schema engine as WebAssembly, which unlike the native one needs no download. */
async function loadEngine(): Promise<typeof Engine> {
  const { instance } = await WebAssembly.instantiate(
    readFileSync('node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm'),
    { './schema_engine_bg.js': bindings as unknown as WebAssembly.ModuleImports },
  );
  const engine = bindings as unknown as Bindings;
  engine.__wbg_set_wasm(instance.exports);
  (instance.exports.__wbindgen_start as () => void)();
  return engine;
}

/** FTS5's tables, which Prisma cannot describe. */
const FULL_TEXT = ['', '_config', '_data', '_idx'].flatMap((suffix) => [
  `SearchIndex${suffix}`,
  `TitleIndex${suffix}`,
]);

const { SchemaEngine } = await loadEngine();

/** The driver adapter refuses the catalog's one-byte `"char"` columns, so they are passed as text. */
function catalogPool(connectionString: string): pg.Pool {
  const pool = new pg.Pool({ connectionString });
  const query = pool.query.bind(pool);
  const types: Record<string, number> = pg.types.builtins;
  return Object.assign(pool, {
    async query(config: pg.QueryConfig, values?: unknown[]) {
      const result = await query(config, values);
      for (const field of result.fields) {
        if (field.dataTypeID === types.CHAR) field.dataTypeID = pg.types.builtins.TEXT;
      }
      return result;
    },
  });
}

/** The engine fails on SQLite's partial indexes, so it is shown a copy without them. */
function withoutPartialIndexes(file: string): string {
  const copy = `${file}.diff`;
  rmSync(copy, { force: true });
  const source = new Sqlite(file, { readonly: true });
  source.prepare('VACUUM INTO ?').run(copy);
  source.close();
  const db = new Sqlite(copy);
  const partial = db
    .prepare<[], string>(
      `SELECT name FROM sqlite_schema WHERE type = 'index' AND sql LIKE '% WHERE %'`,
    )
    .pluck()
    .all();
  db.exec(partial.map((name) => `DROP INDEX "${name}";`).join('')).close();
  return copy;
}

/** On PostgreSQL, each goes by the name of its function. */
async function triggersIn({ dialect, address }: Location, pool: pg.Pool): Promise<string[]> {
  if (dialect === 'postgresql') {
    const { rows } = await pool.query<{ name: string }>(
      'SELECT DISTINCT proname::text AS name FROM pg_trigger JOIN pg_proc p ON p.oid = tgfoid WHERE NOT tgisinternal ORDER BY 1',
    );
    return rows.map(({ name }) => name);
  }
  const db = new Sqlite(address, { readonly: true });
  const names = db
    .prepare<[], string>(`SELECT name FROM sqlite_schema WHERE type = 'trigger' ORDER BY 1`)
    .pluck()
    .all();
  db.close();
  return names;
}

/** The SQL that would bring a database in line with the schema and the tables' declarations; empty when they agree. */
export async function schemaDiff(location: Location): Promise<string> {
  const content = schemaFor(location.dialect);
  const files = [{ path: 'schema.prisma', content }];
  const pool = catalogPool(location.address);
  const adapter =
    location.dialect === 'sqlite'
      ? new PrismaBetterSqlite3({ url: withoutPartialIndexes(location.address) })
      : new PrismaPg(pool);
  const engine = await SchemaEngine.new(
    { datamodels: [['schema.prisma', content]] },
    () => undefined,
    bindMigrationAwareSqlAdapterFactory(adapter),
  );
  const { exitCode, stdout } = await engine.diff({
    from: { tag: 'schemaDatasource', files, configDir: '.' },
    to: { tag: 'schemaDatamodel', files },
    script: true,
    exitCode: true,
    filters: {
      externalTables:
        location.dialect === 'sqlite' ? ['_migration', ...FULL_TEXT] : ['public._migration'],
      externalEnums: [],
    },
  });
  const triggers = await triggersIn(location, pool);
  await pool.end();
  return withTriggers(location.dialect, exitCode === 0 ? '' : (stdout ?? ''), triggers);
}
