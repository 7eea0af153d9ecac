import { z } from 'zod';
import type { Slice } from '../../models/paging/cursors.js';
import type { Context } from '../../web/context.js';

export interface List<T> {
  items: T[];
  next: string | null;
}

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
): List<T> {
  const { forum, request } = context;
  const { pathname, searchParams } = new URL(request.originalUrl, forum.config.origin);
  searchParams.set('after', next ?? '');
  return {
    items: items.map((row) => convert(context, row)),
    next: next ? `${forum.config.origin}${pathname}?${searchParams.toString()}` : null,
  };
}
