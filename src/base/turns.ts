/** Lets other requests run. SQLite answers without ever yielding, so long work must ask for this. */
export function giveWay(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** The items so many at a time, giving way after each lot. */
export async function* inTurns<T>(items: T[], size: number): AsyncGenerator<T[]> {
  for (let at = 0; at < items.length; at += size) {
    yield items.slice(at, at + size);
    await giveWay();
  }
}
