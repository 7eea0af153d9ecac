// Long inputs that repeat a few of a parser's own marks, which is what makes a parser slow or its output large.

import fc from 'fast-check';

export interface Parser {
  name: string;
  marks: string[];
  /** The length of its inputs. */
  size: number;
  /** Gives all that comes of an input, as text. */
  parse: (input: string) => string;
  /** The most characters that may come of `size`. */
  mostOutput: number;
}

export interface Sample {
  /** Its parts, to reproduce it by. */
  recipe: string;
  input: string;
}

/** Each is a start, a part that is repeated, a middle, a second repeated part and an end. */
export function samplesFor({ marks, size }: Parser, seed: number, count: number): Sample[] {
  const some = (minLength: number, maxLength: number) =>
    fc
      .array(fc.noBias(fc.constantFrom(...marks)), { minLength, maxLength })
      .map((each) => each.join(''));
  const recipes = fc.tuple(some(0, 2), some(1, 3), some(0, 2), some(0, 2), some(0, 1));
  return fc.sample(recipes, { seed, numRuns: count }).map((parts) => {
    const [start, first, middle, second, end] = parts;
    const room = (size - (start + middle + end).length) / (second ? 2 : 1);
    const filled = (part: string) => part && part.repeat(Math.floor(room / part.length));
    return {
      recipe: JSON.stringify(parts),
      input: start + filled(first) + middle + filled(second) + end,
    };
  });
}
