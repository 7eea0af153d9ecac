import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { SaxesParser } from 'saxes';
import type { z } from 'zod';
import { utf16Of } from '../../base/encodings.js';
import { AS_XML_11, escapeC1Controls } from '../xml.js';

/** The encoding that a file's byte-order mark or XML declaration states. */
function encodingOf(start: Buffer): string {
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start.toString('latin1', 0, 200))?.[1];
  // An editor that saves as UTF-8 leaves the declaration as it was.
  return utf16Of(start) ?? (declared && !/^utf/i.test(declared) ? declared : 'utf-8');
}

/** Streams the `<row>` elements of one file of a dump, telling how many bytes each step took. */
export async function* readRows<T>(
  file: string,
  schema: z.ZodType<T>,
  advance: (bytes: number) => void,
): AsyncGenerator<T> {
  const parser = new SaxesParser({ fileName: basename(file), ...AS_XML_11 });
  const rows: T[] = [];
  parser.on('opentag', ({ name, attributes }) => {
    if (name !== 'row') return;
    const { data, error } = schema.safeParse(attributes);
    if (error) parser.fail(`${String(error.issues[0]?.path[0])} is missing or malformed`);
    else rows.push(data);
  });

  let decoder: TextDecoder | undefined;
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    decoder ??= new TextDecoder(encodingOf(chunk), { fatal: true });
    let text: string;
    try {
      text = decoder.decode(chunk, { stream: true });
    } catch (cause) {
      throw new Error(`${basename(file)} is not valid ${decoder.encoding}; save it as UTF-8`, {
        cause,
      });
    }
    parser.write(escapeC1Controls(text));
    yield* rows.splice(0);
    advance(chunk.length);
  }
  parser.close();
}
