import { MEGABYTE } from '../../base/files.js';
import type { Bytes } from '../dumps/unpacking.js';

export interface RawMail {
  /** The line that it began with, which has a date. */
  separator: string;
  /** Nothing if it is too large. */
  bytes?: Buffer;
}

export const LARGEST_MAIL = 50 * MEGABYTE;

/** A line of a body can start with "From " too, but has no date and is not followed by a header. */
const SEPARATOR = /^From .{0,300}\d\d?:\d\d.{0,30}\d{4}.{0,10}\r?$/;
const HEADER = /^[A-Za-z][\w-]*:/;

/** An mbox, or a file that is one mail. */
export function isMail(start: string): boolean {
  const [first = ''] = start.trimStart().split('\n');
  return (
    SEPARATOR.test(first) ||
    (HEADER.test(first) && /^(From|Received|Return-Path|Message-ID|MIME-Version):/im.test(start))
  );
}

/** With one character for each byte, as each part has a character set of its own. */
async function* linesOf(bytes: Bytes): AsyncGenerator<string[]> {
  let rest = '';
  for await (const chunk of bytes) {
    const lines = chunk.toString('latin1').split('\n');
    lines[0] = rest + (lines[0] ?? '');
    rest = lines.pop() ?? '';
    if (rest.length > LARGEST_MAIL) rest = rest.slice(0, LARGEST_MAIL + 1);
    yield lines;
  }
  yield [rest];
}

export async function* splitMbox(bytes: Bytes): AsyncGenerator<RawMail> {
  let [separator, previous, size] = ['', '', 0];
  let lines: string[] = [];
  const mail = (): RawMail[] => {
    if (size > LARGEST_MAIL) return [{ separator }];
    const text = lines
      .join('\n')
      .trimStart()
      .replace(/^>(>*From )/gm, '$1');
    return text ? [{ separator, bytes: Buffer.from(text, 'latin1') }] : [];
  };
  for await (const some of linesOf(bytes))
    for (const line of some) {
      if (previous.startsWith('From ') && SEPARATOR.test(previous) && HEADER.test(line)) {
        lines.pop();
        yield* mail();
        [separator, lines, size] = [previous, [], 0];
      }
      if ((size += line.length) <= LARGEST_MAIL) lines.push(line);
      previous = line;
    }
  yield* mail();
}
