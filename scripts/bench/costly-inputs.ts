// Inputs that once held everyone up, and the slowest that the fuzzer has found since.

export const STACKED_MARKS = `e${'\u0301\u0316'.repeat(70_000)}`;

export const REFERENCES = `[a]: /${'x'.repeat(15_000)}\n\n${'[a] '.repeat(4200)}`.trim();

/** Just within the limit on a post's HTML. */
export const LARGEST_POST = `${'[a] '.repeat(5400)}${'a '.repeat(5100)}\n\n[a]: /`;

const unspaced = (start: number, length: number): string =>
  String.fromCharCode(...Array.from({ length }, (_, at) => 0x4e00 + start + at));

export const COSTLY_POSTS: [name: string, body: string][] = [
  ['A post of 31,000 marks', STACKED_MARKS.slice(0, 31_000)],
  ['4,200 references to an address of 15 KB', REFERENCES],
  ['Four `ts` blocks of one letter', `\`\`\`ts\n${'a'.repeat(7950)}\n\`\`\`\n`.repeat(4)],
  ['15,000 lines that go on with 36 quotations', `${'>'.repeat(36)} ${'a\n'.repeat(15_000)}`],
  ['12,000 lines in 30 folds', '[details]\n'.repeat(30) + 'a\n'.repeat(12_000)],
  [
    '17 tables of 90,000 cells',
    `${'a|'.repeat(300)}\n${'-|'.repeat(300)}\n${'a\n'.repeat(300)}\n`.repeat(17),
  ],
  ['3,200 bare addresses', 'http://a/ '.repeat(3200)],
  ...[
    'www.',
    'www.a/_«',
    'http://a/)',
    'http://中',
    'www.a@',
    'http://a/&a;',
    '@a-',
    '@a@a',
    'ש@a-',
  ].map((piece): [string, string] => [
    `A post of \`${piece}\`, repeated`,
    piece.repeat(32_000 / piece.length),
  ]),
  ['8,000 unclosed spoilers', '||a '.repeat(8000)],
  ['16,000 unclosed images', '!['.repeat(16_000)],
  [
    '520 mentions in Chinese',
    Array.from({ length: 520 }, (_, n) => `@${unspaced(n, 60)}`).join(''),
  ],
  ['3,900 paragraphs in Arabic', 'ن ن\nنن\n\n'.repeat(3900)],
];
