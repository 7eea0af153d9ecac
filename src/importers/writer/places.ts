// Roles and categories that carry access. Each is made anew: one that merely has the same name here
// could open a private forum to the wrong people.

import { ROLE } from '../../access/permissions.js';
import { cleanLine, fold } from '../../content/text.js';
import type { Transaction } from '../../db/database.js';
import { stepSize } from '../../db/giving-way.js';
import { insertInBatches, upsertRows } from '../../db/rows.js';
import { insertCategory } from '../../models/categories/insertion.js';
import { openLedger, type Key } from './ledger.js';
import { memberIdsOf, roleNamed } from './members.js';
import { countAdded, inBatches, type Run, type Source } from './run.js';

export interface SourceCategory {
  key: Key;
  name: string;
  description: string;
  isPublic: boolean;
  grants: { roleId: number; ability: string }[];
  parentId?: number;
  isHeading?: boolean;
  template?: string;
  moderators?: Key[];
}

/** General and Staff, which a new forum starts with. */
const FIRST_CATEGORY_IDS = [1, 2];

export function freeName(wanted: string, taken: { name: string }[]): string {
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
  insert: (tx: Transaction) => Promise<number>,
): Promise<number | undefined> {
  return run.forum.db.write(async (tx) => {
    const ledger = await openLedger(tx, run.origin, [key]);
    if (!ledger.claim(key)) {
      const where = { id: ledger.get(key) };
      const count = await (kind === 'role'
        ? tx.role.count({ where })
        : tx.category.count({ where }));
      return count > 0 ? where.id : undefined;
    }
    ledger.set(key, await insert(tx));
    await ledger.save();
    return ledger.get(key);
  });
}

export function writeRole(
  run: Run,
  key: Key,
  name: string,
  isPublic = false,
): Promise<number | undefined> {
  return writeOnce(run, key, 'role', async (tx) => {
    const id = await roleNamed(tx, run, freeName(name, await tx.role.findMany()));
    await tx.role.update({ where: { id }, data: { isPublic } });
    return id;
  });
}

export async function giveRole(run: Run, roleId: number, members: Source<Key>): Promise<void> {
  for await (const keys of inBatches(members, stepSize(run.forum.db, 500)))
    await run.forum.db.write(async (tx) => {
      const memberIds = await memberIdsOf(tx, run, keys);
      const rows = memberIds.map((memberId) => ({ memberId, roleId }));
      await upsertRows(tx, 'MemberRole', rows, ['memberId', 'roleId'], 'roleId');
    });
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

/** A source's own General or Staff takes the place of the forum's, while that is unused. */
async function isReplaceable(
  tx: Transaction,
  id: number,
  { isPublic, grants }: SourceCategory,
): Promise<boolean> {
  const isForMembers = grants.some(
    ({ roleId, ability }) => roleId === ROLE.USER && ability === 'read',
  );
  const where = { id, isPublic: isPublic || isForMembers, threads: { none: {} } };
  return (
    FIRST_CATEGORY_IDS.includes(id) &&
    (await tx.category.count({ where })) > 0 &&
    (await tx.category.count({ where: { parentId: id } })) === 0 &&
    !(await tx.imported.findFirst({ where: { kind: { endsWith: ':forum' }, targetId: id } }))
  );
}

async function addCategory(tx: Transaction, run: Run, category: SourceCategory): Promise<number> {
  const { name, description, isPublic, grants, parentId = null, isHeading, template } = category;
  const siblings = await tx.category.findMany({ where: { parentId } });
  const namesake = siblings.find((each) => fold(each.name) === fold(name));
  const moderatorIds = await memberIdsOf(tx, run, category.moderators ?? []);
  const settings = { description: cleanLine(description), isPublic, parentId, template };
  let id = namesake?.id ?? 0;
  if (!isHeading && (await isReplaceable(tx, id, category)))
    await tx.category.update({
      where: { id },
      data: {
        ...settings,
        grants: { deleteMany: {}, create: grants },
        moderators: { deleteMany: {} },
      },
    });
  else
    id = await insertCategory(
      tx,
      { ...settings, isHeading, name: freeName(name, siblings) },
      grants,
    );
  await insertInBatches(
    tx,
    'CategoryModerator',
    moderatorIds.map((memberId) => ({ categoryId: id, memberId })),
  );
  countAdded(run, 'category');
  return id;
}

export async function writeCategory(
  run: Run,
  category: SourceCategory,
): Promise<number | undefined> {
  const id = await writeOnce(run, category.key, 'category', (tx) => addCategory(tx, run, category));
  if (id) await run.forum.db.write((tx) => closeAsFar(tx, run, id, category));
  return id;
}

/** For a source that is public anyway: the category of this name, made if need be. */
export async function publicCategory(tx: Transaction, name: string): Promise<number> {
  const known = (await tx.category.findMany()).find(
    (category) => fold(category.name) === fold(name) && !category.isHeading,
  );
  return known?.id ?? insertCategory(tx, { name, description: '', isPublic: true });
}
