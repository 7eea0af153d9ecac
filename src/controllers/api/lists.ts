import { z } from 'zod';
import { sliceQuery, type Slice, type SliceQuery } from '../../models/paging/cursors.js';
import { operation, type Operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';

export function listOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; next: z.ZodNullable<z.ZodURL> }> {
  return z.object({
    items: z.array(item),
    next: z.url().nullable().describe('The address of what follows.'),
  });
}

export function asList<Row, T>(
  context: Context,
  { items, next }: Slice<Row>,
  convert: (context: Context, row: Row) => T,
): { items: T[]; next: string | null } {
  const { forum, request } = context;
  const { pathname, searchParams } = new URL(request.originalUrl, forum.config.origin);
  searchParams.set('after', next ?? '');
  return {
    items: items.map((row) => convert(context, row)),
    next: next ? `${forum.config.origin}${pathname}?${searchParams.toString()}` : null,
  };
}

/** A list that is read a slice at a time, and takes no other input. */
export function listing<Row, Item>(
  { item, ...description }: { name: string; summary: string; item: z.ZodType<unknown, Item> },
  load: (context: Context, query: SliceQuery) => Promise<Slice<Row>>,
  convert: (context: Context, row: Row) => NoInfer<Item>,
): Operation {
  return operation(
    { ...description, input: sliceQuery, response: listOf(item) },
    async (context, query) => asList(context, await load(context, query), convert),
  );
}
