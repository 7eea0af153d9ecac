import { yieldToEventLoop } from '../base/event-loop.js';

/**
 * Gathers the items that are given in one turn of the event loop, and has `run` deal with them together.
 * It starts only after the last was given, so nobody gets a result from before they asked.
 */
export function batched<Item, Result>(
  run: (items: Item[]) => Promise<Result>,
): (item: Item) => Promise<Result> {
  let open: { items: Item[]; result: Promise<Result> } | undefined;
  return (item) => {
    if (!open) {
      const items: Item[] = [];
      const result = yieldToEventLoop().then(() => {
        open = undefined;
        return run(items);
      });
      open = { items, result };
    }
    open.items.push(item);
    return open.result;
  };
}
