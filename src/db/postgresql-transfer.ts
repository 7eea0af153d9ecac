import { MODELS } from './generated/models.js';
import { openClient } from './postgresql-client.js';
import { findTarget, setLocalSchema } from './postgresql-schema.js';
import { LOCK } from './postgresql.js';
import type { Transfer, Value } from './transfer.js';

/** For each type that differs from a `Value`: how to read it in SQL, and how to write it. */
const CONVERSIONS: Record<string, [read: string, write: (value: string | number) => unknown]> = {
  'timestamp without time zone': [
    '(EXTRACT(EPOCH FROM #) * 1000)::float8',
    (value) => new Date(value).toISOString(),
  ],
  boolean: ['#::int', Boolean],
  bigint: ['#::float8', Number],
  bytea: [
    `replace(encode(#, 'base64'), E'\\n', '')`,
    (value) => Buffer.from(String(value), 'base64'),
  ],
};

export async function open(url: string, mode: 'read' | 'write'): Promise<Transfer> {
  const { config, schema } = await findTarget(url);
  const db = await openClient(config);
  await db.query(
    mode === 'read' ? 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY' : `BEGIN; ${LOCK}`,
  );
  await db.query(setLocalSchema(schema));
  const query = async <T>(text: string, values: unknown[] = []) =>
    (await db.query({ text, values, rowMode: 'array' })).rows as T[];
  const number = async (text: string, ...values: unknown[]) =>
    Number((await query<[unknown]>(text, values))[0]?.[0] ?? 0);
  const describe = async (table: string) =>
    new Map(
      await query<[string, string]>(
        'SELECT attname::text, atttypid::regtype::text FROM pg_attribute WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped ORDER BY attnum',
        [`"${table}"`],
      ),
    );
  return {
    columns: async (table) => [...(await describe(table)).keys()],
    async *rows(table) {
      const types = await describe(table);
      const fields = [...types].map(([name, type]) =>
        (CONVERSIONS[type]?.[0] ?? '#').replace('#', `"${name}"`),
      );
      const fetch = `FETCH ${table === 'AttachmentPiece' ? 20 : 500} FROM "${table}"`;
      await query(
        `DECLARE "${table}" NO SCROLL CURSOR FOR SELECT ${fields.join()} FROM "${table}"`,
      );
      for (let rows; (rows = await query<Value[]>(fetch)).length > 0;) yield* rows;
    },
    lastId: (table) =>
      number(
        'SELECT last_value FROM pg_sequences WHERE schemaname = current_schema() AND sequencename = $1',
        `${table}_id_seq`,
      ),
    async setLastId(table, id) {
      if (!(await number('SELECT COUNT(to_regclass($1))', `"${table}_id_seq"`))) return;
      // Unlike setval, this is undone if the transaction is.
      await query(`ALTER SEQUENCE "${table}_id_seq" RESTART WITH ${id}`);
      await query(`SELECT nextval('"${table}_id_seq"')`);
    },
    async insert(table, columns, rows) {
      const types = await describe(table);
      const writers = columns.map((column) => CONVERSIONS[types.get(column) ?? '']?.[1]);
      const slots = rows.map(
        (_, row) => `(${columns.map((_, at) => `$${row * columns.length + at + 1}`).join()})`,
      );
      const values = rows.flatMap((row) =>
        row.map((value, at) => (value === null ? null : (writers[at]?.(value) ?? value))),
      );
      await query(
        `INSERT INTO "${table}" ("${columns.join('", "')}") VALUES ${slots.join()}`,
        values,
      );
    },
    count: (table) => number(`SELECT COUNT(*) FROM "${table}"`),
    run: (script) => db.query(script),
    // Later functions are made with OR REPLACE.
    dropSchema: () =>
      db.query(`DROP TABLE "${Object.keys(MODELS).join('", "')}"; DROP FUNCTION lexemes`),
    commit: () => db.query('COMMIT'),
    close: () => db.end(),
  };
}
