// What an import opens to guests after it has written it closed.

import { ROLE } from '../../access/permissions.js';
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

/** Leaves alone a category that the owner has closed to members since, and a member who has logged in and could choose. */
export function publishWithheld({ forum, origin, tally }: Run, shown: Shown): Promise<void> {
  return forum.db.write(async (tx) => {
    const [kind, sourceId] = WITHHELD;
    if ((await tx.imported.deleteMany({ where: { kind, sourceId, origin } })).count === 0) return;
    const idsOf = async (keys: Key[]) => [...(await readLedger(tx, origin, keys)).values()];
    await tx.$executeRaw`UPDATE "Category" SET "isPublic" = TRUE WHERE "id" IN (${await idsOf(shown.categories)})
      AND "id" IN (SELECT "categoryId" FROM "CategoryGrant" WHERE "roleId" = ${ROLE.USER} AND "ability" = 'read')`;
    await tx.$executeRaw`UPDATE "Role" SET "isPublic" = TRUE WHERE "id" IN (${await idsOf(shown.roles)})`;
    await tx.$executeRaw`UPDATE "Member" SET "profileAudience" = 'everyone' WHERE "profileAudience" = 'members'
      AND "id" IN (SELECT "targetId" FROM "Imported" WHERE "kind" = ${shown.memberKind ?? ''} AND "origin" = ${origin})
      AND NOT EXISTS (SELECT 1 FROM "AuditEntry" WHERE "actorHandle" = "Member"."handle")`;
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
  await forum.db.write(
    (tx) => tx.$executeRaw`UPDATE "Member" SET "profileAudience" = 'everyone'
      WHERE "id" > ${afterId} AND "profileAudience" <> 'everyone'
      AND "id" IN (SELECT "targetId" FROM "Imported" WHERE "kind" = ${kind} AND "origin" = ${origin})
      AND EXISTS (
        SELECT 1 FROM "Post" p JOIN "Thread" t ON t."id" = p."threadId" JOIN "Category" c ON c."id" = t."categoryId"
        WHERE p."authorId" = "Member"."id" AND NOT p."held" AND p."removalId" IS NULL AND c."isPublic")`,
  );
}
