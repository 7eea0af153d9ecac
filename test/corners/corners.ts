// Times every route, API operation and command on a copy of each skewed forum. scripts/bench/corners.ts starts it.

import { afterAll, expect, inject, test } from 'vitest';
import { SIZES } from '../../scripts/bench/skewed/shape.js';
import { operationCases, formCases } from './actions.js';
import { commandCases } from './commands.js';
import { readCases } from './reads.js';
import { report, titleOf } from './report.js';
import { openStage } from './stage.js';
import { time } from './timing.js';

const { database, forums, match, quick } = inject('corners');

/**
 * A case has its route's `name`, perhaps a `label`, and `prepare`, which is given the stage and returns what
 * is timed. Cases with the same `copy` share a copy of the forum. One that `grows` has ten times the work in the large one, and
 * one with the label `long` takes many seconds there.
 */
const cases = [
  ...readCases(),
  ...formCases(),
  ...operationCases(),
  ...(await commandCases()),
].filter((each) => new RegExp(match).test(titleOf(each)) && !(quick && each.label === 'long'));
const runs = [...new Set(cases.map(({ copy }) => copy))].flatMap((copy) =>
  Object.keys(SIZES).map((size) => [copy, size]),
);

test.each(runs)('%s, in the %s forum', async (copy, size) => {
  const stage = await openStage(forums[size], copy);
  const failures = [];
  for (const each of cases.filter((each) => each.copy === copy))
    try {
      each[size] = await time(stage, each);
    } catch (error) {
      failures.push(titleOf(each));
      console.error(`${titleOf(each)}, in the ${size} forum: ${error.message}`);
    }
  expect(failures).toEqual([]);
});

afterAll(() => report(database, cases));
