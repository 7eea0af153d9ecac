// Prisma names the schema in each query, while raw SQL goes by the search path. This makes them agree.

import pg from 'pg';
import { withClient } from './postgresql-client.js';
import { parseUrl } from './postgresql-url.js';

export interface Target {
  config: pg.ClientConfig;
  schema: string;
  /** For the owner, if this is not the schema that the URL names. */
  warning?: string;
}

interface Survey {
  role: string;
  database: string;
  /** Where a new table would go. */
  current: string | null;
  /** Where the search path finds a forum that this role may read. */
  existing: string | null;
  isNamedInUse: boolean;
}

/** A forum is known by a table that another program is unlikely to have. */
const SURVEY = `
  SELECT quote_ident(current_user) AS "role", quote_ident(current_database()) AS "database",
    current_schema() AS "current",
    (SELECT nspname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
      WHERE c.oid = to_regclass('"CategoryGrant"') AND has_table_privilege(c.oid, 'SELECT')) AS "existing",
    EXISTS (SELECT FROM pg_tables WHERE schemaname = $1 AND tablename = 'CategoryGrant') AS "isNamedInUse"`;

const PROTOCOL_VIOLATION = '08P01';

/** Unlike a plain SET, this is safe behind a pooler, which hands the connection on after the transaction. */
export const setLocalSchema = (schema: string): string =>
  `SET LOCAL search_path = ${pg.escapeIdentifier(schema)}`;

/** PgBouncer refuses a search path at the start of a connection, or can be set to drop it. */
async function withSearchPath(
  base: pg.ClientConfig,
  schema: string,
  { role, database }: Survey,
): Promise<pg.ClientConfig> {
  const path = pg.escapeIdentifier(schema);
  const option = `-c search_path=${path.replace(/[\s\\]/g, '\\$&')}`;
  const config = { ...base, options: `${base.options ?? ''} ${option}` };
  const shown = await withClient(config, (db) =>
    db.query<{ search_path: string }>('SHOW search_path'),
  ).catch((error: unknown) => {
    if (!(error instanceof pg.DatabaseError && error.code === PROTOCOL_VIOLATION)) throw error;
  });
  if (shown?.rows[0]?.search_path === path) return config;
  throw new Error(
    `the connection pooler does not pass ?schema= on. Run this, then restart the pooler: ` +
      `CREATE SCHEMA IF NOT EXISTS ${path} AUTHORIZATION ${role}; ALTER ROLE ${role} IN DATABASE ${database} SET search_path = ${path};`,
  );
}

/** Finds the schema that holds the forum, or is to hold it. */
export async function findTarget(url: string): Promise<Target> {
  const { config, schema: named } = parseUrl(url);
  const { rows } = await withClient(config, (db) => db.query<Survey>(SURVEY, [named]));
  const [survey] = rows as [Survey];
  const { current, existing, isNamedInUse } = survey;
  // A forum that this URL has been serving must not give way to an empty one.
  const schema = isNamedInUse ? named : (existing ?? named ?? current);
  if (!schema)
    throw new Error('the role’s search path has no schema. Add ?schema=NAME to have one made');
  if (schema !== (existing ?? current))
    return { config: await withSearchPath(config, schema, survey), schema };
  if (!named || named === schema) return { config, schema };
  return {
    config,
    schema,
    warning: `?schema=${named} is not used, because the schema ${schema} already holds a forum. Remove it from DATABASE_URL, or give a second forum a role of its own`,
  };
}
