/** The same numbers between 0 and 1 on every run. */
export function seeded(seed) {
  let state = seed;
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  return Object.assign(random, { pick: (items) => items[Math.floor(random() * items.length)] });
}
