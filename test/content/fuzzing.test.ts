import { expect, test } from 'vitest';
import { samplesFor } from '../../scripts/bench/fuzzing.js';
import { PARSERS } from '../../scripts/bench/parsers.js';

const SEED = Number(process.env.SEED ?? 20_270_102);

// How long they take is for `npm run bench:inputs`.
test.each(PARSERS)('$name: long, repetitive input gives a result of bounded size', (parser) => {
  for (const { recipe, input } of samplesFor(parser, SEED, 8))
    expect(parser.parse(input).length, recipe).toBeLessThanOrEqual(parser.mostOutput);
});
