import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { SaxesParser } from 'saxes';
import type { z } from 'zod';
import { charsetOfFile, decodeStream } from '../../base/encodings.js';
import { AS_XML_11, escapeC1Controls } from '../xml.js';

async function declaredCharsetOf(file: string): Promise<string | undefined> {
  const start = await createReadStream(file, { end: 200, encoding: 'latin1' }).toArray();
  // A declaration that can be read in this way is not in UTF-16, whatever it says.
  return /<\?xml[^>]*encoding=["'](?!utf-16)([\w-]+)/i.exec(start.join(''))?.[1];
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

  const charset = await charsetOfFile(file, await declaredCharsetOf(file));
  const bytes = createReadStream(file);
  let done = 0;
  for await (const text of decodeStream(bytes, charset, basename(file))) {
    parser.write(escapeC1Controls(text));
    yield* rows.splice(0);
    advance(bytes.bytesRead - done);
    done = bytes.bytesRead;
  }
  parser.close();
}
