import { memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { after, DAY } from '../../base/time.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';

/**
 * Creates something once for each `Idempotency-Key`, and returns its id every time. The receipt
 * is written in the same transaction, so no crash or race can leave one without the other.
 */
export async function idempotently(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  create: () => Promise<number>,
): Promise<number> {
  if (!viewer.idempotency) return create();
  const { key, request, days = 1 } = viewer.idempotency;
  const where = { memberId: memberOf(viewer).id, key };
  const receipt = await tx.receipt.findFirst({
    where: { ...where, expiresAt: { gt: forum.now() } },
  });
  if (receipt?.request === request) return receipt.targetId;
  if (receipt)
    throw new Refusal(422, say('This Idempotency-Key was used for another request.'), {
      code: 'idempotency_key_reused',
    });
  const targetId = await create();
  await tx.receipt.deleteMany({ where });
  await tx.receipt.createMany({
    data: { ...where, request, targetId, expiresAt: after(forum.now(), days * DAY) },
  });
  return targetId;
}
