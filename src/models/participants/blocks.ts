// A blocked member cannot write to the one who blocked them, nor cause them a notification.

import { memberOf, type Author, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import type { Reader } from '../../db/database.js';
import { table } from '../../db/select.js';
import { sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { AUTHOR } from '../members/lookup.js';
import { findProfile } from '../members/profiles.js';

export function hasBlockedSql(
  memberId: Sql<number> | number,
  otherId: Sql<number | null> | number,
): Sql {
  const b = table('Block', 'b');
  return sql`EXISTS (SELECT 1 FROM ${b} WHERE ${b.memberId} = ${memberId} AND ${b.blockedId} = ${otherId})`;
}

export async function setBlock(
  forum: Forum,
  viewer: Viewer,
  blockedId: number,
  isBlocked: boolean,
): Promise<void> {
  const block = { memberId: memberOf(viewer).id, blockedId };
  if (blockedId === block.memberId) throw forbidden(say('You cannot do this to yourself.'));
  if (isBlocked) await findProfile(forum, viewer, blockedId);
  await forum.db.write(async (tx) => {
    await tx.block.deleteMany({ where: block });
    if (isBlocked) await tx.block.createMany({ data: block });
  });
}

export async function listBlocked(forum: Forum, { member }: Viewer): Promise<Author[]> {
  if (!member) return [];
  const blocks = await forum.db.read.block.findMany({
    where: { memberId: member.id },
    select: { blocked: AUTHOR },
  });
  return blocks.map(({ blocked }) => blocked);
}

/** A group goes on for as long as anyone in it will listen. */
export async function isBlockedByEveryone(
  db: Reader,
  { member }: Viewer,
  participants: Author[],
): Promise<boolean> {
  const others = participants.map(({ id }) => id).filter((id) => id !== member?.id);
  return (
    others.length > 0 &&
    (await db.block.count({ where: { blockedId: member?.id, memberId: { in: others } } })) ===
      others.length
  );
}
