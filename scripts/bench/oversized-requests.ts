// Replies that go past a limit, or cost the most that one within the limits can.

import { execFileSync } from 'node:child_process';
import { crc32 } from 'node:zlib';
import sharp from 'sharp';

type Field = [name: string, value: string | File];

const many = <T>(count: number, make: (n: number) => T): T[] =>
  Array.from({ length: count }, (_, n) => make(n));
const fields = (count: number, value: string) =>
  many(count, (n): [string, string] => [`f${n}`, value]);
const file = (name: string, bytes: Uint8Array): Field => [
  'files',
  new File([new Uint8Array(bytes)], name),
];
const zip = (megabytes: number) => file('a.zip', Buffer.alloc(megabytes * 2 ** 20, 'PK'));
const red = (side: number) =>
  sharp({ create: { width: side, height: side, channels: 3, background: 'red' } });

async function pngClaiming(side: number): Promise<Buffer> {
  const png = await red(1).png().toBuffer();
  for (const at of [16, 20]) png.writeUInt32BE(side, at);
  png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
  return png;
}

/** Has the kernel refuse a process, and each that it starts, any memory past 512 MB. */
export function capMemory(pid: number): void {
  execFileSync('prlimit', [`--pid=${pid}`, '--data=512000000']);
}

/** Each with its name and the status that it should get. `crowd` is for sending many times at once. */
export async function excesses(
  token: string,
): Promise<{ cases: [string, number, FormData | URLSearchParams][]; crowd: FormData }> {
  function form(body: string, ...more: Field[]): FormData {
    const data = new FormData();
    for (const [name, value] of [['_csrf', token], ['body', body], ...more] as const)
      data.append(name, value);
    return data;
  }
  return {
    cases: [
      ['A file of 40 MB', 413, form('Text', zip(40))],
      [
        'A small PNG of 3,600 megapixels',
        422,
        form('Text', file('a.png', await pngClaiming(60_000))),
      ],
      ['A post of 900,000 characters', 422, form('x'.repeat(900_000))],
      ['30 fields of 1 MB', 413, form('Text', ...fields(30, 'x'.repeat(1_000_000)))],
      ['10,000 fields, multipart', 413, form('Text', ...fields(10_000, 'x'))],
      ['100,000 fields, URL-encoded', 413, new URLSearchParams(fields(100_000, ''))],
      ['Quotations 32,000 deep', 303, form('>'.repeat(32_000))],
      ['Lists 16,000 deep', 303, form('- '.repeat(15_999) + 'x')],
      ['Brackets 16,000 deep', 303, form('['.repeat(16_000) + ']'.repeat(16_000))],
      ['Images 8,000 deep', 303, form('!['.repeat(8000) + ']('.repeat(8000))],
      ['10,000 unclosed emphases', 303, form('*a '.repeat(10_000))],
      [
        'A table of 5,000 columns and rows',
        303,
        form(`${'a|'.repeat(5000)}\n${'-|'.repeat(5000)}\n${'a\n'.repeat(5000)}`),
      ],
      ['5,000 mentions of nobody', 303, form(many(5000, (n) => `@u${n.toString(36)}`).join(' '))],
      [
        'Four blocks of code that is slow to highlight',
        303,
        form(`\`\`\`cpp\n${'a '.repeat(3980)}\n\`\`\`\n`.repeat(4)),
      ],
      [
        'A progressive JPEG of 100 megapixels',
        422,
        form(
          'Progressive',
          file(
            'a.jpg',
            await red(10_000).jpeg({ progressive: true, chromaSubsampling: '4:4:4' }).toBuffer(),
          ),
        ),
      ],
      [
        'A plain JPEG of 100 megapixels',
        303,
        form('Plain', file('a.jpg', await red(10_000).jpeg({ optimiseCoding: false }).toBuffer())),
      ],
    ],
    crowd: form('Text', ...many(4, () => zip(10))),
  };
}
