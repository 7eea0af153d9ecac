// Writes each database's triggers from the tables' declarations.

import { createHash } from 'node:crypto';
import type { Dialect } from '../src/config/urls.js';
import { MODELS } from '../src/db/generated/models.js';
import { BLOCK_SIZE } from '../src/models/search-index/postings.js';
import type { Model } from '../src/db/select.js';
import type { Trigger, VersionChange } from '../src/models/tables/declaration.js';
import { TABLES } from '../src/models/tables/tables.js';
import { rowOf, upsert } from '../src/models/tables/triggers.js';

type Row = Record<string, string>;
type Write = NonNullable<Trigger<Model>['on']>[number];

interface Relation {
  model: Model;
  from: readonly string[];
  to: readonly string[];
  holdsKey: boolean;
}

/** On PostgreSQL it is the same throughout a statement, so one that changes many rows writes each version once. */
const NEW_VERSION = {
  sqlite: 'random() >> 32',
  postgresql: `('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int`,
};

/** SQL for the id of the thread or category that a row belongs to, and the row's column that leads there. */
function wayTo(
  target: 'Thread' | 'Category',
  model: Model,
  row: Row,
): { id: string; key?: string } | undefined {
  if (model === target) return { id: `${row.id}` };
  const own = row[`${target.toLowerCase()}Id`];
  if (own) return { id: own, key: own };
  for (const relation of Object.values<Relation>(MODELS[model].relations)) {
    if (!relation.holdsKey || relation.model === model) continue;
    const [parent, key] = [rowOf(relation.model) as Row, row[`${relation.from[0]}`]];
    const way = wayTo(target, relation.model, parent);
    const source = `FROM "${relation.model}" WHERE ${parent[`${relation.to[0]}`]} = ${key}`;
    if (way) return { id: `(SELECT ${way.id} ${source})`, key };
  }
  return undefined;
}

function versionTriggers(model: Model, change: VersionChange<Model>): Trigger<Model>[] {
  const { kind, of, on } = change;
  const wayFrom = (row: Row) => {
    if (of || !['thread', 'block', 'list'].includes(kind)) return undefined;
    const way = wayTo(kind === 'list' ? 'Category' : 'Thread', model, row);
    if (!way) throw new Error(`No relation leads from ${model} to a ${kind}`);
    return kind === 'block' ? { ...way, id: `${way.id} / ${BLOCK_SIZE}` } : way;
  };
  const touch = (row: Row, dialect: Dialect) => {
    const own = wayFrom(row)?.id ?? '0';
    const [id, source] = of?.(row) ?? [own, `WHERE ${own} IS NOT NULL`];
    return upsert('Version', { kind: `'${kind}'`, id, value: NEW_VERSION[dialect] }, source, {
      key: ['kind', 'id'],
      set: 'value',
      to: rowOf('Version', 'excluded').value,
    });
  };
  const writes = on ?? ['insert', 'update', 'delete'];
  const only = (...wanted: Write[]) => writes.filter((write) => wanted.includes(write));
  const common = { ...change, name: kind };
  return [
    { ...common, on: only('insert', 'update'), new: touch },
    { ...common, on: only('delete'), old: touch },
    // What a row leaves changes too. As a trigger of its own, this costs other updates nothing.
    {
      name: `${kind}_left`,
      on: wayFrom(rowOf(model))?.key ? only('update') : [],
      watches: (row) => [`${wayFrom(row)?.key}`],
      old: touch,
    },
  ];
}

/** Its name ends in a digest of what it does, so a database that has the name has the trigger. */
function definition(
  model: Model,
  trigger: Trigger<Model>,
  write: Write,
  dialect: Dialect,
): [name: string, sql: string][] {
  const sides = ({ insert: ['new'], update: ['old', 'new'], delete: ['old'] } as const)[write];
  const body = sides
    .flatMap((side) => trigger[side]?.(rowOf(model, side), dialect) ?? [])
    .map((statement) => `  ${statement};\n`)
    .join('');
  if (!body) return [];

  const { except, watches, where } = trigger;
  const conditions = where ? [sides.map((side) => where(rowOf(model, side))).join(' OR ')] : [];
  let columns: string[] = [];
  if (write === 'update' && watches) {
    const [was, is] = sides.map((side) => watches(rowOf(model, side), dialect).join(', '));
    conditions.push(`(${was}) IS DISTINCT FROM (${is})`);
    columns = Object.keys(MODELS[model].columns).filter((name) => is?.includes(`"${name}"`));
  } else if (write === 'update' && except)
    columns = Object.keys(MODELS[model].columns).filter((name) => !except.includes(name as never));

  const cause = `${trigger.before ? 'BEFORE' : 'AFTER'} ${write.toUpperCase()}${
    columns.length > 0 ? ` OF "${columns.join('", "')}"` : ''
  } ON "${model}"`;
  const when =
    conditions.length > 0
      ? `\n  WHEN (${conditions.map((each) => (conditions.length > 1 ? `(${each})` : each)).join(' AND ')})`
      : '';
  const named = (name: string) =>
    dialect === 'sqlite'
      ? `CREATE TRIGGER "${name}" ${cause}${when} BEGIN\n${body}END;`
      : // Functions outlive the tables that a restore drops.
        `CREATE OR REPLACE FUNCTION "${name}"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN\n${body}` +
        `  RETURN ${trigger.before ? 'COALESCE(new, old)' : 'NULL'};\nEND $$;\n` +
        `CREATE TRIGGER "${name}" ${cause} FOR EACH ${trigger.perStatement ? 'STATEMENT' : 'ROW'}${when} EXECUTE FUNCTION "${name}"();`;
  const digest = createHash('sha256').update(named('')).digest('hex').slice(0, 8);
  // PostgreSQL cuts a name at 63 bytes.
  const name = `${`${model}_${write}_${trigger.name}`.slice(0, 54)}_${digest}`;
  return [[name, named(name)]];
}

/** The SQL that makes each trigger, by its name. */
export function declaredTriggers(dialect: Dialect): Map<string, string> {
  return new Map(
    TABLES.flatMap(({ name: model, versions, triggers = [] }) =>
      versions
        .flatMap((kind) => versionTriggers(model, typeof kind === 'string' ? { kind } : kind))
        .concat(triggers.filter((trigger) => (trigger.dialect ?? dialect) === dialect))
        .flatMap((trigger) =>
          (trigger.on ?? (['insert', 'update', 'delete'] as const)).flatMap((write) =>
            definition(model, trigger, write, dialect),
          ),
        ),
    ),
  );
}

/** Adds to a change of the tables what brings the triggers in line with the declarations. */
export function withTriggers(dialect: Dialect, tablesSql: string, existing: string[]): string {
  const declared = declaredTriggers(dialect);
  // SQLite alters a table by dropping it, with its triggers. Neither database drops what a trigger names.
  const isRebuilt = /DROP (TABLE|COLUMN)|SET DATA TYPE/.test(tablesSql);
  const kept = existing.filter((name) => declared.has(name) && !isRebuilt);
  const drops = existing
    .filter((name) => !kept.includes(name))
    .map((name) =>
      dialect === 'sqlite' ? `DROP TRIGGER "${name}";` : `DROP FUNCTION "${name}" CASCADE;`,
    );
  const missing = [...declared].filter(([name]) => !kept.includes(name)).map(([, sql]) => sql);
  return [drops.join('\n'), tablesSql.trim(), ...missing].filter(Boolean).join('\n\n');
}
