// A removed participant keeps the messages that they had received, so that being removed cannot stop a report.

import { canRemoveParticipants } from '../../access/policies.js';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden, notFound } from '../../base/refusal.js';
import type { Reader } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { insert } from '../../db/rows.js';
import { p, pick, select, t, table } from '../../db/select.js';
import { sql } from '../../db/sql.js';
import { recordEvent } from '../events/events.js';
import type { Forum } from '../forum.js';
import { addNote } from '../threads/notes.js';
import type { Thread } from '../threads/summary.js';
import { findConversation } from './participants.js';

export function removeParticipant(
  forum: Forum,
  viewer: Viewer,
  threadId: number,
  memberId: number,
): Promise<void> {
  return forum.db.write(async (tx) => {
    if (!canRemoveParticipants(viewer, await findConversation(tx, viewer, threadId)))
      throw forbidden(say('Only whoever started a conversation can remove someone from it.'));
    if (memberId === viewer.member?.id) throw forbidden(say('You cannot do this to yourself.'));
    if ((await tx.participant.deleteMany({ where: { threadId, memberId } })).count === 0)
      throw notFound();
    const kept = select({ postId: p.id, memberId: sql<number>`CAST(${memberId} AS INTEGER)` })`
      FROM ${p} WHERE ${matches(p, { threadId, removalId: null })}`;
    await tx.execute(insert(table('KeptMessage'), kept));
    await tx.post.updateMany({ where: { threadId, removalId: null }, data: { isKept: true } });
    await addNote(forum, tx, threadId, { kind: 'removed', memberId, actorId: viewer.member?.id });
    await recordEvent(forum, tx, viewer, { type: 'thread.left', threadId });
  });
}

/** Without their later activity, which is not the viewer's to know. */
export async function conversationsRemovedFrom(
  { db }: Forum,
  viewer: Viewer,
): Promise<Pick<Thread, 'id' | 'title'>[]> {
  const k = table('KeptMessage', 'k');
  // Prisma would go through the posts of every conversation.
  return db.read.rows(select(pick(t, 'id', 'title'))`FROM ${t} WHERE ${t.id} IN (
      SELECT ${p.threadId} FROM ${k} JOIN ${p} ON ${p.id} = ${k.postId}
      WHERE ${k.memberId} = ${memberOf(viewer).id} AND ${p.removalId} IS NULL)
    ORDER BY ${t.id} DESC LIMIT 100`);
}

export async function wasRemovedFrom(
  db: Reader,
  { member }: Viewer,
  threadId: number,
): Promise<boolean> {
  return (
    (await db.keptMessage.count({
      where: { memberId: member?.id ?? 0, post: { threadId } },
      take: 1,
    })) > 0
  );
}
