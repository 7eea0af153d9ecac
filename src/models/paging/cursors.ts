// Paging for scripts. A cursor names the last item seen, so nothing that happens before it in the
// list can make the next slice skip or repeat one.

import { z } from 'zod';
import { PAGE_SIZE } from '../../config/limits.js';
import { fromDigits, LARGEST_ID } from '../forms/fields.js';

export interface Cursor {
  id: number;
  time?: number;
  rank?: number;
}

export interface Slice<T> {
  items: T[];
  next?: string;
}

const A_CURSOR = 'Follow `next` from the answer before.';
const A_LIMIT = 'Enter a whole number from 1 to 100.';

const cursor = z
  .string(A_CURSOR)
  .regex(/^\d{1,10}_-?\d{1,13}_\d$/, A_CURSOR)
  .transform((text) => {
    const [id = 0, time = 0, rank = 0] = text.split('_').map(Number);
    return { id: Math.min(id, LARGEST_ID), time, rank };
  });

export const sliceQuery = z.object({
  after: cursor.optional(),
  limit: z.preprocess(
    fromDigits,
    z.int(A_LIMIT).min(1, A_LIMIT).max(100, A_LIMIT).default(PAGE_SIZE),
  ),
});

export type SliceQuery = z.infer<typeof sliceQuery>;

/** `load` is asked for one more than is wanted, which tells whether the list goes on. */
export async function sliced<T>(
  { limit }: SliceQuery,
  load: (take: number) => Promise<T[]>,
  cursorOf: (item: T) => Cursor,
): Promise<Slice<T>> {
  const items = await load(limit + 1);
  const last = items.length > limit ? items[limit - 1] : undefined;
  if (!last) return { items };
  const { id, time = 0, rank = 0 } = cursorOf(last);
  return { items: items.slice(0, limit), next: `${id}_${time}_${rank}` };
}

/** A ranking has no key to go on from, so here the cursor counts. */
export function slicedByCount<T>(
  query: SliceQuery,
  load: (window: { skip: number; take: number }) => Promise<T[]>,
): Promise<Slice<T>> {
  const skip = query.after?.id ?? 0;
  return sliced(
    query,
    (take) => load({ skip, take }),
    () => ({ id: skip + query.limit }),
  );
}
