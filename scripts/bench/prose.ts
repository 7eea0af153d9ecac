// Generated text with the word frequencies of real text. The same on every run.

let state = 1;

export function restartRandom(): void {
  state = 1;
}

export function random(): number {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return state / 2 ** 32;
}

const SYLLABLES = 'ba de fi go hu ka le mi no pu ra se ti vo wy zan ter sol min cor'.split(' ');
const VOCABULARY = 50_000;

/** The nth most common word. */
export function word(rank: number): string {
  return Array.from(
    rank.toString(SYLLABLES.length),
    (digit) => SYLLABLES[parseInt(digit, SYLLABLES.length)],
  ).join('');
}

/** By Zipf's law, so the commonest word is in nearly every post. */
export function words(count: number): string {
  return Array.from({ length: count }, () => word(Math.floor(VOCABULARY ** random()))).join(' ');
}
