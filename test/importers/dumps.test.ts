import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withoutDoubleEncoding } from '../../src/importers/dumps/charsets.js';
import { stageDump } from '../../src/importers/dumps/staging.js';
import { unpacked } from '../../src/importers/dumps/unpacking.js';

/** The rows of table `t`, read in pieces of the given size. */
async function read(dump, size = 65_536) {
  const bytes = Buffer.from(dump);
  const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) =>
    bytes.subarray(n * size, (n + 1) * size),
  );
  const source = await stageDump(await unpacked(Readable.from(pieces)), (name) => name === 't');
  const rows = source.tables().includes('t') ? source.rows('SELECT * FROM t') : [];
  source.close();
  return rows.map((row) => Object.values(row));
}

const latin1 = (text) => Buffer.from(text, 'latin1');
const TABLE = `CREATE TABLE \`t\` (
  \`id\` int(10) unsigned NOT NULL COMMENT 'a, (b', \`key\` enum('x','y;') DEFAULT 'x',
  PRIMARY KEY (\`id\`), KEY \`k\` (\`key\`(3), \`id\`)) ENGINE=MyISAM;\n`;
const MYSQLDUMP = `/*M!999999\\- enable the sandbox mode */
-- MariaDB dump 10.19  Distrib 10.11, it's
/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */;
/*!40101 SET NAMES utf8mb4 */;
${TABLE}LOCK TABLES \`t\` WRITE;
INSERT INTO \`t\` VALUES (1,'it\\'s \\"é\\";\\n-- no\\\\'),(-2,NULL);
UNLOCK TABLES;
DELIMITER ;;
CREATE PROCEDURE p() BEGIN SELECT 1; INSERT INTO t VALUES (9,'never'); END ;;
DELIMITER ;
/*!40101 SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT */;
-- Dump completed`;
const PG_DUMP = `--\n-- PostgreSQL database dump\n--\n\\restrict abc
SET client_encoding = 'UTF8';
CREATE FUNCTION f() RETURNS trigger AS $_$ BEGIN; INSERT INTO t VALUES (9, 'it''s'); END $_$;
COMMENT ON SCHEMA public IS 'C:\\';
CREATE TABLE public.t (id integer NOT NULL, "primary" numeric(3, 1), CONSTRAINT c CHECK (id > 0));
COPY public.t (id, "primary") FROM stdin;
1\tit's "é";\\n-- no\\\\
-2\t\\N
\\.
-- PostgreSQL database dump complete\n`;
const ROWS = [
  [1, 'it\'s "é";\n-- no\\'],
  [-2, null],
];

test.each([
  ['mysqldump', MYSQLDUMP],
  ['pg_dump', PG_DUMP],
  ['a gzipped file', gzipSync(MYSQLDUMP)],
  ['a file that was gzipped twice', gzipSync(gzipSync(PG_DUMP))],
  ['a file with Windows’ line ends and mark', `\uFEFF${PG_DUMP.replaceAll('\n', '\r\n')}`],
  ['a file that PowerShell wrote', Buffer.from(`\uFEFF${MYSQLDUMP}`, 'utf16le')],
  ['a file with a warning in it', `mysqldump: [Warning] Using a password; it's\n${MYSQLDUMP}`],
  [
    'old phpMyAdmin',
    `# Hôte\n-- version 3.2.0.1\n/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */;\nCREATE DATABASE d; USE d; CREATE TABLE IF NOT EXISTS t (id int, k text);
    INSERT INTO d.t (k, id) VALUES\n('it''s "é";\\n-- no\\\\', 1),\n(NULL, -2); ALTER TABLE t ADD KEY (id);`,
  ],
  [
    'a board’s backup of data alone',
    `REPLACE INTO t (\`id\`,\`k\`) VALUES ('1', X'${Buffer.from(ROWS[0][1]).toString('hex')}');
    INSERT IGNORE INTO t (\`id\`,\`k\`) VALUES ('-2', null) ON DUPLICATE KEY UPDATE id = VALUES(id), k = 1;`,
  ],
  [
    'SMF’s backup',
    `# Database dump of tables in \`d\`\r\n${TABLE}INSERT INTO t\r\n\t(id, \`key\`)\r\nVALUES (1, 'it\\'s "é";\\n-- no\\\\'),\r\n\t(-2, NULL);
    INSERT INTO t (id, \`key\`) VALUES # ---\r\nDROP TABLE IF EXISTS u;\r\n# Done\r\n`,
  ],
  [
    'a board’s backup from SQLite',
    `BEGIN TRANSACTION; CREATE TABLE t (id, k); INSERT INTO t VALUES (1, 'it''s "é";'||X'0A'||'-- no\\'), (-2, NULL); COMMIT;`,
  ],
])('%s is read, in pieces of any size', async (_, dump) => {
  for (const size of [1, 7, 65_536]) expect(await read(dump, size)).toEqual(ROWS);
});

test.each([
  ["'007'", '007'],
  ['1.5e-3', '1.5e-3'],
  ["b'1'", 1],
  ['0x41c3a9', 'Aé'],
  ["UNHEX('41')", 'A'],
  ["_binary '\xFF\\0\\''", "ÿ\0'"],
  ["'\x93caf\xE9\x94'", '“café”'],
  ["'\xC3\xA9t\xC3'", 'ét'],
  ["'); DROP TABLE t; --'", '); DROP TABLE t; --'],
])('the value %j is %j', async (written, value) => {
  expect(await read(latin1(`${TABLE}INSERT INTO t VALUES (1, ${written});`))).toEqual([[1, value]]);
});

test('text is in the character set that the dump names', async () => {
  const named = (name) => read(latin1(`SET NAMES ${name};${TABLE}INSERT t VALUES (1,'\xE4\xE0');`));
  expect(await named("'cp1251'")).toEqual([[1, 'да']]);
  expect(await named('cp866')).toEqual([[1, 'фр']]);
  expect(await named('latin1')).toEqual([[1, 'äà']]);
  await expect(named('gbk')).rejects.toThrow('its text is in gbk');
});

test.each([
  ['CafÃ© â€œxâ€\x9D ðŸ\x8Dº', 'Café “x” 🍺'],
  ['CafÃƒÂ©', 'Café'],
  ['“CAFÉ” and Ã© 好', '“CAFÉ” and Ã© 好'],
  ['NÃO São', 'NÃO São'],
])('%s without double encoding is %s', (stored, text) => {
  expect(withoutDoubleEncoding(stored)).toBe(text);
});

test.each([
  ['', 'holds no SQL'],
  ['name,email\nAnn,ann@example.org', 'not an SQL dump'],
  ['PK\x03\x04', 'a zip archive'],
  [`${TABLE}<br /><b>Fatal error</b>: Maximum time`, /cut off or damaged at "<br.*Fatal.*line 4/],
  [`${TABLE}INSERT INTO t VALUES (1);`, 'has 1 values for 2 columns (line 4)'],
  ['INSERT INTO t VALUES (1);', 'Export its structure too'],
  [`USE a; ${TABLE} USE b; ${TABLE}`, 'in two databases, a and b'],
])('%j is refused', async (dump, words) => {
  await expect(read(dump)).rejects.toThrow(words);
});

test('a file that is cut off anywhere says so', async () => {
  for (const [dump, from, to] of [
    [MYSQLDUMP, 62, MYSQLDUMP.length],
    [PG_DUMP, 31, PG_DUMP.length - 1],
    [gzipSync(MYSQLDUMP), 2, gzipSync(MYSQLDUMP).length],
  ])
    for (let end = from; end < to; end++)
      await expect(read(dump.slice(0, end)), `at ${end}`).rejects.toThrow('cut off');
});

test('any text comes back as it was, however a dump escapes it', async () => {
  const text = fc.string({
    unit: fc.oneof(
      fc.constantFrom(...'\'"\\\n\r\t\0;,()`#-/*.N0'),
      fc.constantFrom('é', '好', '🍺'),
    ),
    maxLength: 300,
    size: 'max',
  });
  const codes = { '\n': 'n', '\r': 'r', '\t': 't', '\0': '0' };
  const escaped = (value, marks) => value.replace(marks, (mark) => `\\${codes[mark] ?? mark}`);
  const inserting = (write) => (values) =>
    `${TABLE}INSERT INTO t VALUES ${values.map((value) => `(1,${write(value)})`)};`;
  const writers = fc.constantFrom(
    inserting((value) => `'${escaped(value, /['"\\\n\r\0]/g)}'`),
    inserting((value) => `'${escaped(value, /\\/g).replaceAll("'", "''")}'`),
    inserting((value) => `X'${Buffer.from(value).toString('hex')}'`),
    (values) =>
      `COPY t (id, k) FROM stdin;\n${values.map((value) => `1\t${escaped(value, /[\\\n\r\t]/g)}\n`).join('')}\\.\n`,
  );
  const values = fc.array(text, { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(
      values,
      writers,
      fc.integer({ min: 1, max: 200 }),
      async (all, write, size) => {
        expect((await read(write(all), size)).map(([, value]) => String(value))).toEqual(all);
      },
    ),
    { seed: 18, numRuns: 300 },
  );
});

test('a damaged file is read or refused in our own words, the same in pieces of any size', async () => {
  const damage = fc.tuple(
    fc.nat(600),
    fc.nat(12),
    fc.constantFrom(...'\'"`\\();,\n\0\xFF$.', '', '/*', '--', 'VALUES', '\\.\n', '()'),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(MYSQLDUMP, PG_DUMP),
      fc.array(damage, { minLength: 1, maxLength: 4 }),
      async (whole, changes) => {
        const dump = latin1(
          changes.reduce(
            (text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut),
            whole,
          ),
        );
        const outcome = (size) => read(dump, size).catch((error) => error.cause ?? error);
        const [small, large] = [await outcome(5), await outcome(65_536)];
        expect(small).toEqual(large);
        expect([Array, Error], String(large)).toContain(large.constructor);
      },
    ),
    { seed: 18, numRuns: Number(process.env.FUZZ_RUNS ?? 1500) },
  );
});
