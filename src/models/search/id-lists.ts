// A search passes several times over every thread of the forum, for which ordinary arrays are too slow.

/** Ids of threads, rising. */
export type Ids = Int32Array;

export function only(ids: Ids, test: (id: number) => boolean): Ids {
  const kept = new Int32Array(ids.length);
  let count = 0;
  for (let at = 0; at < ids.length; at++) {
    const id = ids[at] ?? 0;
    if (test(id)) kept[count++] = id;
  }
  return kept.subarray(0, count);
}

export function sumOver(ids: Ids, valueOf: (id: number) => number): number {
  let sum = 0;
  for (let at = 0; at < ids.length; at++) sum += valueOf(ids[at] ?? 0);
  return sum;
}

/** The highest so many, without sorting them all. Of two that are equal, the higher id comes first. */
export function highest(ids: Ids, valueOf: (id: number) => number, most: number): number[] {
  let kept: { id: number; value: number }[] = [];
  let floor = -Infinity;
  const prune = () => (kept = kept.sort((a, b) => b.value - a.value || b.id - a.id).slice(0, most));
  for (let at = ids.length - 1; at >= 0; at--) {
    const id = ids[at] ?? 0;
    const value = valueOf(id);
    if (value > floor && kept.push({ id, value }) > 2 * most)
      floor = prune().at(-1)?.value ?? floor;
  }
  return prune().map(({ id }) => id);
}
