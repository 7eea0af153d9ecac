import { yieldToEventLoop } from '../../base/event-loop.js';
import { PAGE_SIZE } from '../../config/limits.js';

export interface Paged<T> {
  items: T[];
  /** The page shown, which is the last one when a later one was asked for. */
  page: number;
  pages: number;
  total: number;
}

/** The page on which the nth item stands. */
export function pageOf(position: number): number {
  return Math.max(1, Math.ceil(position / PAGE_SIZE));
}

export async function paged<T>(
  total: number,
  wanted: number,
  load: (window: { skip: number; take: number }) => Promise<T[]>,
): Promise<Paged<T>> {
  const pages = pageOf(total);
  const page = Math.min(wanted, pages);
  return {
    items: await load({ skip: (page - 1) * PAGE_SIZE, take: PAGE_SIZE }),
    page,
    pages,
    total,
  };
}

/** For a list that would be dear to count: it knows only whether another page follows. */
export async function pagedWithoutTotal<T>(
  page: number,
  load: (window: { skip: number; take: number }) => Promise<T[]>,
): Promise<Omit<Paged<T>, 'total'>> {
  const items = await load({ skip: (page - 1) * PAGE_SIZE, take: PAGE_SIZE + 1 });
  return { items: items.slice(0, PAGE_SIZE), page, pages: page + Number(items.length > PAGE_SIZE) };
}

/** Walks a whole table in batches. `load` is given Prisma's arguments for the next, and other requests get a turn in between. */
export async function* inIdOrder<T extends { id: number }>(
  take: number,
  load: (batch: {
    where: { id: { gt: number } };
    orderBy: { id: 'asc' };
    take: number;
  }) => Promise<T[]>,
): AsyncGenerator<T[]> {
  const after = (gt = 0) => load({ where: { id: { gt } }, orderBy: { id: 'asc' }, take });
  for (let rows = await after(); rows.length > 0; rows = await after(rows.at(-1)?.id)) {
    yield rows;
    await yieldToEventLoop();
  }
}
