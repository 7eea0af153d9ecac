// What an import opens to guests after it has written it closed.

import { ROLE } from '../../access/permissions.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import { matches } from '../../db/filters.js';
import { update } from '../../db/rows.js';
import { m, table } from '../../db/select.js';
import { sql, type Sql } from '../../db/sql.js';
import { openLedger, readLedger, type Key } from './ledger.js';
import type { Run } from './run.js';

const WITHHELD: Key = ['setting', 'withheld'];

/** What a source showed to guests, if it was open at all. */
export interface Shown {
  categories: Key[];
  roles: Key[];
  /** The kind of its members' keys, if it showed their profiles. */
  memberKind?: string;
}

/** Lets a later run with `--public` open what this one keeps from guests. */
export function noteWithheld({ forum, origin }: Run): Promise<void> {
  return forum.db.write(async (tx) => {
    const ledger = await openLedger(tx, origin, [WITHHELD]);
    ledger.alias([WITHHELD], 0);
    await ledger.save();
  });
}

/** Of the members that came from this origin. Further conditions on `m` may follow. */
function showProfiles(kind: string, origin: string): Sql {
  const i = table('Imported');
  return sql`${update(m, { profileAudience: 'everyone' })}
    WHERE ${m.id} IN (SELECT ${i.targetId} FROM ${i} WHERE ${i.kind} = ${kind} AND ${i.origin} = ${origin})`;
}

/** Leaves alone a category that the owner has closed to members since, and a member who has logged in and could choose. */
export function publishWithheld({ forum, origin, tally }: Run, shown: Shown): Promise<void> {
  return forum.db.write(async (tx) => {
    const [kind, sourceId] = WITHHELD;
    if ((await tx.imported.deleteMany({ where: { kind, sourceId, origin } })).count === 0) return;
    const idsOf = async (keys: Key[]) =>
      [...(await readLedger(tx, origin, keys)).values()].flatMap((id) => id ?? []);
    await tx.category.updateMany({
      where: {
        id: { in: await idsOf(shown.categories) },
        grants: { some: { roleId: ROLE.USER, ability: 'read' } },
      },
      data: { isPublic: true },
    });
    await tx.role.updateMany({
      where: { id: { in: await idsOf(shown.roles) } },
      data: { isPublic: true },
    });
    const entry = table('AuditEntry');
    await tx.execute(sql`${showProfiles(shown.memberKind ?? '', origin)} AND ${m.profileAudience} = 'members'
      AND NOT EXISTS (SELECT 1 FROM ${entry} WHERE ${entry.actorHandle} = ${m.handle})`);
    tally.notes.push('What an earlier run kept from guests is now as public as it was before.');
  });
}

export async function lastMemberId({ forum }: Run): Promise<number> {
  return (await forum.db.read.member.aggregate({ _max: { id: true } }))._max.id ?? 0;
}

/** A board that hid its profiles still showed guests the signature and website beside each post. */
export async function publishAuthors(
  { forum, origin }: Run,
  kind: string,
  afterId: number,
): Promise<void> {
  const authors = matches(m, {
    id: { gt: afterId },
    profileAudience: { not: 'everyone' },
    posts: { some: { ...PUBLIC_POST, thread: { category: { isPublic: true } } } },
  });
  await forum.db.write((tx) => tx.execute(sql`${showProfiles(kind, origin)} AND ${authors}`));
}
