// Notifications of mentions and quotations follow a post's text through its edits.

import type { Transaction } from '../../db/database.js';
import { updateRow } from '../../db/rows.js';
import type { NewPost } from './kinds/kind.js';
import { kindNamed, kindsThat, type KindName } from './kinds/lookup.js';
import { kindForWatchers, recipientsAmong } from './recipients.js';

const rankOf = (kind?: string) => (kind ? (kindNamed(kind).rank ?? 0) : 0);

const saysMore = (kind?: string, than?: string) => rankOf(kind) > rankOf(than);

/** Someone who is no longer mentioned or quoted keeps what they would have been told anyway. */
export async function withdrawEditedOut(
  tx: Transaction,
  post: NewPost,
  addressees: Map<number, KindName>,
): Promise<void> {
  const postId = post.id;
  const stale = (
    await tx.notification.findMany({
      where: { postId, kind: { in: kindsThat(({ rank }) => rank) } },
    })
  ).filter(({ kind, memberId }) => saysMore(kind, addressees.get(memberId)));
  for (const { id, memberId, actorId } of stale) {
    const [recipient] = await recipientsAmong(tx, post, [memberId], { evenIfTold: true });
    const kind = addressees.get(memberId) ?? (recipient?.isWatching && kindForWatchers(post));
    // One with an actor came on top of another.
    if (
      kind &&
      actorId === null &&
      !(await tx.notification.count({ where: { postId, memberId, kind } }))
    )
      await updateRow(tx, 'Notification', id, { kind });
    else await tx.notification.delete({ where: { id } });
  }
}

/** Those who were told of the post, but not that it mentions or quotes them. */
export async function toldTooLittle(
  tx: Transaction,
  postId: number,
  addressees: Map<number, KindName>,
): Promise<number[]> {
  const told = await tx.notification.findMany({
    where: { postId, memberId: { in: [...addressees.keys()] } },
  });
  return [...addressees].flatMap(([id, kind]) => {
    const own = told.filter(({ memberId }) => memberId === id);
    return own.length > 0 && own.every((earlier) => saysMore(kind, earlier.kind)) ? id : [];
  });
}
