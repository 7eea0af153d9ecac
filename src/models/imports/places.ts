// Roles and categories that carry access. Each is made anew: one that merely has the same name here
// could open a private forum to the wrong people.

import { ROLE } from '../../access/permissions.js';
import { cleanLine, fold } from '../../content/text.js';
import type { Transaction } from '../../db/database.js';
import { insertCategory } from '../categories/insertion.js';
import { openLedger, type Key } from './ledger.js';
import { roleNamed } from './members.js';
import { countAdded, type Run } from './run.js';

export interface SourceCategory {
  key: Key;
  name: string;
  description: string;
  isPublic: boolean;
  grants: { roleId: number; ability: string }[];
}

function freeName(wanted: string, taken: { name: string }[]): string {
  const stem = cleanLine(wanted) || 'Unnamed';
  for (let number = 1; ; number++) {
    const name = number === 1 ? stem : `${stem} ${number}`;
    if (!taken.some((other) => fold(other.name) === fold(name))) return name;
  }
}

/** Returns the id, or nothing if an earlier run's has been deleted since. */
function writeOnce(
  run: Run,
  key: Key,
  kind: 'role' | 'category',
  insert: (tx: Transaction, taken: { name: string }[]) => Promise<number>,
): Promise<number | undefined> {
  return run.forum.db.write(async (tx) => {
    const ledger = await openLedger(tx, run.origin, [key]);
    const existing = kind === 'role' ? await tx.role.findMany() : await tx.category.findMany();
    if (!ledger.claim(key)) return existing.find(({ id }) => id === ledger.get(key))?.id;
    ledger.set(key, await insert(tx, existing));
    await ledger.save();
    return ledger.get(key);
  });
}

export function writeRole(run: Run, key: Key, name: string): Promise<number | undefined> {
  return writeOnce(run, key, 'role', (tx, taken) => roleNamed(tx, run, freeName(name, taken)));
}

/** A later run brings newer posts, which must not be read here by anyone who cannot read them there. */
async function closeAsFar(
  tx: Transaction,
  run: Run,
  id: number,
  { isPublic, grants }: SourceCategory,
): Promise<void> {
  const here = await tx.category.findUniqueOrThrow({ where: { id }, include: { grants: true } });
  const readers = grants.filter(({ ability }) => ability === 'read').map(({ roleId }) => roleId);
  const strangers = here.grants
    .filter(({ ability }) => ability === 'read')
    .map(({ roleId }) => roleId)
    .filter((roleId) => !readers.includes(roleId) && !readers.includes(ROLE.USER));
  if (isPublic || (!here.isPublic && strangers.length === 0)) return;
  await tx.category.update({
    where: { id },
    data: { isPublic, grants: { deleteMany: { roleId: { in: strangers } } } },
  });
  run.tally.notes.push(
    `"${here.name}" was more open here than on the board, and has been closed to match.`,
  );
}

export async function writeCategory(
  run: Run,
  category: SourceCategory,
): Promise<number | undefined> {
  const { key, name, description, isPublic, grants } = category;
  const id = await writeOnce(run, key, 'category', (tx, taken) => {
    countAdded(run, 'category');
    return insertCategory(tx, { name: freeName(name, taken), description, isPublic }, grants);
  });
  if (id) await run.forum.db.write((tx) => closeAsFar(tx, run, id, category));
  return id;
}

/** For what only groups other forums: its old address leads to the list of categories. */
export function writeHeading(run: Run, key: Key): Promise<unknown> {
  return writeOnce(run, key, 'category', () => Promise.resolve(0));
}

/** For a source that is public anyway: the category of this name, made if need be. */
export async function publicCategory(
  tx: Transaction,
  name: string,
  description = '',
): Promise<number> {
  const known = (await tx.category.findMany()).find(
    (category) => fold(category.name) === fold(name) && !category.isHeading,
  );
  return known?.id ?? insertCategory(tx, { name, description, isPublic: true });
}
