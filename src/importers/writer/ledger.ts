import type { Prisma, Reader, Transaction } from '../../db/database.js';
import { insertInBatches } from '../../db/rows.js';
import { pick, select, table } from '../../db/select.js';
import { isIn } from '../../db/sql.js';

/** A record's name in its source, such as `['stackexchange:post', '12']`. */
export type Key = [kind: string, sourceId: string];

/** Which of a batch's records have been imported, and under which ids. */
export interface Ledger {
  get(key: Key): number | undefined;
  set(key: Key, targetId: number): void;
  /** True for a record that is new, the first time it is asked about. */
  claim(key: Key): boolean;
  /** Gives a record further names, where they are free. */
  alias(keys: Key[] | undefined, targetId: number): void;
  save(): Promise<void>;
}

/** The ids of those that have been imported, under their joined keys. */
export async function readLedger(
  db: Reader,
  origin: string,
  keys: Key[],
): Promise<Map<string, number | undefined>> {
  const targets = new Map<string, number | undefined>();
  for (const kind of new Set(keys.map(([kind]) => kind))) {
    const sourceIds = new Set(
      keys.filter((key) => key[0] === kind).map(([, sourceId]) => sourceId),
    );
    const i = table('Imported');
    const rows = await db.rows(select(pick(i, 'sourceId', 'targetId'))`FROM ${i}
      WHERE ${i.kind} = ${kind} AND ${isIn(i.sourceId, [...sourceIds])} AND ${i.origin} = ${origin}`);
    for (const { sourceId, targetId } of rows) targets.set([kind, sourceId].join(), targetId);
  }
  return targets;
}

export async function openLedger(tx: Transaction, origin: string, keys: Key[]): Promise<Ledger> {
  const targets = await readLedger(tx, origin, keys);
  const added: Prisma.ImportedModel[] = [];
  const ledger: Ledger = {
    get: (key) => targets.get(key.join()),
    set(key, targetId) {
      targets.set(key.join(), targetId);
      added.push({ origin, kind: key[0], sourceId: key[1], targetId });
    },
    claim(key) {
      if (targets.has(key.join())) return false;
      targets.set(key.join(), undefined);
      return true;
    },
    alias(aliases = [], targetId) {
      for (const key of aliases) if (ledger.claim(key)) ledger.set(key, targetId);
    },
    save: () => insertInBatches(tx, 'Imported', added),
  };
  return ledger;
}
