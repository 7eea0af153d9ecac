import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { streamJson } from '../../src/base/json-stream.js';

test('long lists are written in pieces, which make the text that JSON.stringify gives', async () => {
  const long = Array.from({ length: 1200 }, (_, id) => ({ id, text: 'a\nb', list: [id] }));
  const plain = {
    at: new Date(0),
    none: null,
    left: undefined,
    empty: [],
    inner: { a: [1] },
    long,
  };
  const fields = { ...plain, batched: Readable.from([[], [1, 2], [], [{ a: 3 }]]) };
  const pieces = await Readable.from(streamJson(Readable.from(Object.entries(fields)))).toArray();
  const whole = JSON.stringify({ ...plain, batched: [1, 2, { a: 3 }] }, null, 2);
  expect(pieces.join('')).toBe(whole);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(whole.length / 2);
});
