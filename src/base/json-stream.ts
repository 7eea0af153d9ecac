import { inChunks } from './event-loop.js';

const ITEMS_AT_ONCE = 500;

const indented = (value: unknown): string =>
  JSON.stringify(value, null, 2).replaceAll('\n', '\n  ');

const isBatches = (value: unknown): value is AsyncIterable<unknown[]> =>
  typeof value === 'object' && value !== null && Symbol.asyncIterator in value;

async function* listOf(batches: AsyncIterable<unknown[]>): AsyncGenerator<string> {
  let opening = '[';
  for await (const batch of batches) {
    if (batch.length === 0) continue;
    yield opening + indented(batch).slice('['.length, -'\n  ]'.length);
    opening = ',';
  }
  yield opening === '[' ? '[]' : '\n  ]';
}

/**
 * An object of one or more fields as indented JSON, in pieces between which other requests get a turn.
 * A list may come as an iterable of batches.
 */
export async function* streamJson(
  fields: AsyncIterable<[string, unknown]>,
): AsyncGenerator<string> {
  let opening = '{';
  for await (const [name, value] of fields) {
    if (value === undefined) continue;
    yield `${opening}\n  ${JSON.stringify(name)}: `;
    opening = ',';
    if (Array.isArray(value)) yield* listOf(inChunks(value, ITEMS_AT_ONCE));
    else if (isBatches(value)) yield* listOf(value);
    else yield indented(value);
  }
  yield '\n}';
}
