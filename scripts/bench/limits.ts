// npm run bench:limits. How soon input past each limit is answered, and what memory that takes.

import { crc32 } from 'node:zlib';
import sharp from 'sharp';
import { logIn } from './load.js';
import { peakMegabytes, serve, stoa } from './processes.js';
import { board, environment, heading, row } from './setting.js';

const env = environment('limits');
await stoa(['import', 'phpbb', board({ posts: 40, topics: 2, users: 2, longest: 20 })], env);
const { url, pid, stop } = await serve(env);
const { headers, token } = await logIn(url, 'user2');

const many = (count: number, name: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => name(n));
const fields = (count: number, value: string) =>
  many(count, (n) => `f${n}`).map((name) => [name, value] as [string, string]);

function form(body: string, ...more: [string, string | File][]): FormData {
  const data = new FormData();
  for (const [name, value] of [['_csrf', token], ['body', body], ...more] as const)
    data.append(name, value);
  return data;
}

const png = await sharp({ create: { width: 1, height: 1, channels: 3, background: 'red' } })
  .png()
  .toBuffer();
for (const at of [16, 20]) png.writeUInt32BE(60_000, at);
png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
const zip = (megabytes: number): [string, File] => [
  'files',
  new File([Buffer.alloc(megabytes * 2 ** 20)], 'a.zip'),
];

const CASES: [string, FormData | URLSearchParams][] = [
  ['A file of 40 MB', form('Text', zip(40))],
  ['A small PNG of 3,600 megapixels', form('Text', ['files', new File([png], 'a.png')])],
  ['A post of 900,000 characters', form('x'.repeat(900_000))],
  ['30 fields of 1 MB', form('Text', ...fields(30, 'x'.repeat(1_000_000)))],
  ['10,000 fields, multipart', form('Text', ...fields(10_000, 'x'))],
  ['100,000 fields, URL-encoded', new URLSearchParams(fields(100_000, ''))],
  ['Quotations 32,000 deep', form('>'.repeat(32_000))],
  ['Lists 16,000 deep', form('- '.repeat(15_999) + 'x')],
  ['Brackets 16,000 deep', form('['.repeat(16_000) + ']'.repeat(16_000))],
  ['Images 8,000 deep', form('!['.repeat(8000) + ']('.repeat(8000))],
  ['10,000 unclosed emphases', form('*a '.repeat(10_000))],
  [
    'A table of 5,000 columns and rows',
    form(`${'a|'.repeat(5000)}\n${'-|'.repeat(5000)}\n${'a\n'.repeat(5000)}`),
  ],
  ['5,000 mentions', form(many(5000, (n) => `@u${n}`).join(' '))],
  [
    'Four blocks of code that is slow to highlight',
    form(`\`\`\`cpp\n${'a '.repeat(3980)}\n\`\`\`\n`.repeat(4)),
  ],
];

heading('A reply with', 'Status', 'Answered in, ms');
for (const [name, body] of CASES) {
  const start = performance.now();
  const answer = await fetch(`${url}/threads/1/posts`, {
    method: 'POST',
    body,
    headers,
    redirect: 'manual',
  }).catch(() => undefined);
  row(name, answer?.status ?? 'closed', performance.now() - start);
}
const flood = await Promise.all(
  many(20, String).map(() =>
    fetch(`${url}/threads/1/posts`, {
      method: 'POST',
      body: form('Text', zip(10), zip(10), zip(10), zip(10)),
      headers,
      redirect: 'manual',
    }),
  ),
);
row(
  '20 at once, each with 40 MB of files',
  [...new Set(flood.map(({ status }) => status))].sort().join(', '),
  '',
);
console.log();
row('Most memory, MB', peakMegabytes(pid));
await stop();
