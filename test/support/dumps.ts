import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import sharp from 'sharp';
import { scratchFolder } from './environment.js';
import { fileWith } from './sources.js';

/** Each table is a row of defaults, then its rows. */
export function columnsAndRows([defaults, ...rows]) {
  const columns = Object.keys(defaults);
  const stranger = rows.flatMap(Object.keys).find((column) => !columns.includes(column));
  if (stranger) throw new Error(`No column ${stranger}`);
  return [columns, rows.map((row) => columns.map((column) => ({ ...defaults, ...row })[column]))];
}

export function mysqlDump(prefix, tables) {
  const literal = (value) =>
    typeof value === 'string' ? `'${value.replace(/['\\]/g, '\\$&')}'` : String(value);
  const statements = Object.entries(tables).map(([name, table]) => {
    const [columns, rows] = columnsAndRows(table);
    const inserts = rows.map(
      (row) => `INSERT INTO ${prefix}${name} VALUES (${row.map(literal)});\n`,
    );
    return `CREATE TABLE ${prefix}${name} (${columns.map((column) => `\`${column}\` text`)});\n${inserts.join('')}`;
  });
  return statements.join('');
}

export const dumpFile = (prefix, tables) => fileWith(mysqlDump(prefix, tables), 'board.sql');

/** Adds rows to some of the tables. */
export const withRows = (tables, more) =>
  Object.fromEntries(
    Object.entries(tables).map(([name, rows]) => [name, [...rows, ...(more[name] ?? [])]]),
  );

export const smallPng = () =>
  sharp({ create: { width: 9, height: 9, channels: 3, background: 'red' } })
    .png()
    .toBuffer();

export function folderWith(files) {
  const folder = scratchFolder();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Runs an importer in this process, and gives its summary as one text. */
export async function summaryOf(importer, { forum }, source, options = {}) {
  const { added, left, notes } = await importer(forum, source, options, () => undefined);
  const counts = (counted) => [...counted].map(([what, count]) => `${count} ${what}`);
  return [counts(added).join(', '), ...counts(left), ...notes].join('\n');
}

export async function loggedIn({ visitor }, name, password = 'secret') {
  const person = visitor();
  return Object.assign(person, { refusal: (await person.logIn(name, password)).message });
}

/** Of the words after `hush-` in any post, those that this person can read. */
export async function secretsOf({ db }, person) {
  const words = [];
  for (const { id, body } of await db.post.findMany({ where: { body: { contains: 'hush-' } } }))
    if ((await person.get(`/posts/${id}`, { follow: false })).status !== 404)
      words.push(/hush-(\w+)/.exec(body)[1]);
  return words.sort().join(' ');
}

/** The same for all that is not a post: members' names, roles and profiles, and files. */
export async function otherSecretsOf({ db }, person) {
  const paths = [
    '/members',
    '/api/v1/members',
    ...(await db.member.findMany()).map(({ id }) => `/users/${id}`),
  ];
  const texts = [];
  for (const path of paths) {
    const page = await person.get(path);
    page.$('main .rows:not(ul)').remove();
    texts.push(page.text || page.html);
  }
  for (const { id, name } of await db.attachment.findMany())
    if ((await person.get(`/attachments/${id}`, { follow: false })).status === 200)
      texts.push(name);
  return [...new Set(texts.join(' ').match(/(?<=hush-)[a-z]+/g))].sort().join(' ');
}

/** What a guest and these members can read, first of posts and then of all else. */
export async function readBy(site, ...people) {
  const found = [];
  for (const each of [site.guest, ...people]) {
    const person = typeof each === 'string' ? await loggedIn(site, each) : each;
    found.push(`${await secretsOf(site, person)} | ${await otherSecretsOf(site, person)}`);
  }
  return found;
}
