import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { CsvError, type Info, parse as csvParser } from 'csv-parse';
import { parse as parseCsv } from 'csv-parse/sync';
import { charsetOfFile, decodeStream, isCharset } from '../../base/encodings.js';
import { cleanLine, isBlank } from '../../content/text.js';
import { type Entry, type Field, fieldNamed } from './records.js';

const DELIMITERS = [',', ';', '\t', '|'];
const LENIENT = { relax_quotes: true, relax_column_count: true };

/** The text in pieces, with LF line ends. */
async function* decoded(file: string, encoding: string): AsyncGenerator<string> {
  let endedInReturn = false;
  for await (const text of decodeStream(createReadStream(file), encoding, file)) {
    yield text.slice(endedInReturn && text.startsWith('\n') ? 1 : 0).replace(/\r\n?/g, '\n');
    endedInReturn = text.endsWith('\r');
  }
}

/** Detection goes by language, and among addresses a few names of any other look Western. Then they have runs of accents. */
const GARBLED = /[^\0-~]{4}|Ã[^\0-~]/;

/** A wrong guess would misspell names for good, so only Windows-1252 is taken unasked. A few Icelandic names pass for Turkish. */
async function encodingOf(file: string, notes: string[]): Promise<string> {
  const start = await createReadStream(file, { end: 2, encoding: 'latin1' }).toArray();
  if (start.join('') === 'PK\x03')
    throw new Error(`${file} is a spreadsheet or an archive; save it as CSV`);
  const encoding = await charsetOfFile(file);
  if (encoding.startsWith('UTF-')) return encoding;
  const isWestern = /^(ISO-8859-[19]|windows-125[24])$/.test(encoding);
  for await (const text of decoded(file, 'windows-1252'))
    if (!isWestern || GARBLED.test(text))
      throw new Error(
        `${file} is not UTF-8, and its encoding cannot be told for sure. Save it as UTF-8, or give --encoding, such as windows-1252, windows-1251 or gbk`,
      );
  notes.push('The file was read as Windows-1252. For any other encoding, give --encoding.');
  return 'windows-1252';
}

function fieldsIn(line: string, delimiter: string): (Field | undefined)[] {
  try {
    return (parseCsv(line, { delimiter, ...LENIENT })[0] ?? []).map(fieldNamed);
  } catch {
    return [];
  }
}

/** The header is the line near the top that names the most columns, as a title may name one by chance. */
function headerIn(start: string): {
  index: number;
  delimiter: string;
  fields: (Field | undefined)[];
} {
  const known = ({ fields }: { fields: unknown[] }) => fields.filter(Boolean).length;
  const [header] = start
    .split('\n', 50)
    .flatMap((line, index) =>
      DELIMITERS.map((delimiter) => ({ index, delimiter, fields: fieldsIn(line, delimiter) })),
    )
    .filter(({ fields }) => fields.includes('email') || fields.includes('username'))
    .sort((a, b) => known(b) - known(a) || a.index - b.index || b.fields.length - a.fields.length);
  if (!header) throw new Error('No line near the top names a column "email" or "username"');
  const twice = header.fields.find((field, at) => field && header.fields.indexOf(field) < at);
  if (twice) throw new Error(`Line ${header.index + 1} has two columns for ${twice}; remove one`);
  return header;
}

export async function csvEntries(
  file: string,
  notes: string[],
  given?: string,
): Promise<() => AsyncGenerator<Entry>> {
  if (given && !isCharset(given))
    throw new Error('--encoding must name one, such as koi8-r or gbk');
  const encoding = given ?? (await encodingOf(file, notes));
  const start = (await Readable.from(decoded(file, encoding)).take(1).toArray()).join('');
  const { index, delimiter, fields } = headerIn(start);
  const lines = start.split('\n');
  const headings = parseCsv(lines[index] ?? '', { delimiter, ...LENIENT })[0] ?? [];
  const ignored = headings.filter((heading, at) => heading.trim() && !fields[at]);
  if (ignored.length > 0)
    notes.push(`These columns were not used: ${cleanLine(ignored.join(', '))}.`);

  async function* body(): AsyncGenerator<string> {
    let isFirst = true;
    for await (const text of decoded(file, encoding)) {
      yield isFirst ? lines.slice(index + 1).join('\n') : text;
      isFirst = false;
    }
  }

  return async function* entries() {
    const parser = pipeline(
      body,
      csvParser({ delimiter, record_delimiter: '\n', info: true, ...LENIENT }),
      () => undefined,
    );
    let line = index + 2;
    try {
      for await (const { record, info } of parser as AsyncIterable<{
        record: string[];
        info: Info;
      }>) {
        const place = `Line ${line}`;
        line = index + 2 + info.lines;
        if (record.every(isBlank)) continue;
        const cells = Object.fromEntries(
          fields.flatMap((field, at) => (field ? [[field, record[at] ?? '']] : [])),
        ) as Entry['cells'];
        const isTooWide = !record.slice(fields.length).every(isBlank);
        const isRunOn = Object.entries(cells).some(
          ([field, text]) =>
            text.trim().includes('\n') && (field !== 'roles' || text.includes(delimiter)),
        );
        const problem = isRunOn
          ? 'A cell runs on over several lines. Look for a stray quotation mark.'
          : isTooWide &&
            `It has more cells than the header. Put a value that holds "${delimiter}" in quotation marks.`;
        yield { place, cells, problem: problem || undefined };
      }
    } catch (error) {
      throw error instanceof CsvError
        ? new Error(`A quotation mark on line ${line} or later is never closed`, { cause: error })
        : error;
    }
  };
}
