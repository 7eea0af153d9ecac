// Naive Bayes over words and pairs of words. Only the features of the one text are counted, so there is no model to keep.

/** A long honest post would otherwise add up much weak evidence. */
const MOST_TELLING = 15;

export interface Evidence {
  feature: string;
  /** The logarithm of how much likelier it is in spam. */
  weight: number;
}

/** In how many of the examples each of the text's features stands, and how many words they have in all. */
function countIn(
  examples: string[][],
  wanted: Set<string>,
): { counts: Map<string, number>; size: number } {
  const counts = new Map<string, number>();
  let size = 0;
  for (const words of examples) {
    size += words.length;
    for (const feature of featuresOf(words, wanted))
      counts.set(feature, (counts.get(feature) ?? 0) + 1);
  }
  return { counts, size };
}

function featuresOf(words: string[], among?: Set<string>): Set<string> {
  const features = new Set<string>();
  let previous: string | undefined;
  for (const word of words) {
    const isWanted = among?.has(word) ?? true;
    if (isWanted) features.add(word);
    if (isWanted && previous) features.add(`${previous} ${word}`);
    previous = isWanted ? word : undefined;
  }
  return features;
}

/** The most telling features of a text, those that speak most for spam first. Their sum is the log odds. */
export function weigh(
  words: string[],
  examples: { spam: string[][]; honest: string[][] },
): Evidence[] {
  const features = featuresOf(words);
  const [spam, honest] = [countIn(examples.spam, features), countIn(examples.honest, features)];
  // A forum has far more honest text than spam. Scaled to one size, a word must be common in spam to count.
  const scale = (spam.size + honest.size) / 2;
  const smoothed = ({ counts, size }: typeof spam, feature: string) =>
    1 + ((counts.get(feature) ?? 0) * scale) / (size || 1);
  return [...features]
    .map((feature) => ({
      feature,
      weight: Math.log(smoothed(spam, feature) / smoothed(honest, feature)),
    }))
    .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight))
    .slice(0, MOST_TELLING)
    .sort((a, b) => b.weight - a.weight);
}
