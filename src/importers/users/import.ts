import { nameSettingInError } from '../../base/errors.js';
import { fold } from '../../content/text.js';
import type { Forum } from '../../models/forum.js';
import { type SourceMember, writeMembers } from '../writer/members.js';
import { beginRun, leaveOut, type Progress, type Run, type Tally } from '../writer/run.js';
import { asText, isDatabase, type Row, type SqlSource, withSource } from '../sql.js';
import { csvEntries } from './csv.js';
import { type Entry, type Field, fieldNamed, memberIn } from './records.js';

export interface UserOptions {
  usersQuery?: string;
  rolesQuery?: string;
  skipInvalid?: boolean;
  encoding?: string;
}

/** Spring Security's tables, and the order in which it expects the columns of any other query. */
const USERS = 'SELECT username, password, enabled FROM users';
const ROLES = 'SELECT username, authority FROM authorities';
const USUAL_ORDER: Field[] = ['username', 'password', 'enabled'];

function cellsOf(row: Row): Entry['cells'] {
  const named = Object.keys(row).map(fieldNamed);
  const fields = named.map(
    (field, at) => field ?? (named.includes(USUAL_ORDER[at]) ? undefined : USUAL_ORDER[at]),
  );
  const inverse = Object.keys(row).find(
    (name, at) =>
      fields[at] === 'enabled' &&
      /lock|disab|ban|delet|suspend|inactive/i.test(name) &&
      !/no[nt]/i.test(name),
  );
  if (inverse)
    throw new Error(
      `its column "${inverse}" stands where "enabled" is expected; write NOT ${inverse} AS enabled`,
    );
  return Object.fromEntries(
    Object.values(row).flatMap((value, at) => (fields[at] ? [[fields[at], asText(value)]] : [])),
  );
}

async function sqlEntries(
  source: SqlSource,
  { usersQuery, rolesQuery }: UserOptions,
  notes: string[],
): Promise<() => AsyncGenerator<Entry>> {
  const roles = new Map<string, string>();
  try {
    for await (const row of source.rows(rolesQuery ?? ROLES)) {
      const [name = '', role = ''] = Object.values(row).map(asText);
      roles.set(fold(name), `${roles.get(fold(name)) ?? ''},${role}`);
    }
  } catch (error) {
    if (rolesQuery) nameSettingInError('--roles-query')(error);
    notes.push(
      'The table "authorities" could not be read. Give --roles-query with the first real run, or use "stoa user grant" after it.',
    );
  }
  return async function* entries() {
    let number = 0;
    try {
      for await (const row of source.rows(usersQuery ?? USERS)) {
        const cells = cellsOf(row);
        const held = roles.get(fold(cells.username ?? '')) ?? roles.get(fold(cells.email ?? ''));
        yield { place: `Row ${++number}`, cells: { ...cells, roles: [cells.roles, held].join() } };
      }
    } catch (error) {
      nameSettingInError(
        usersQuery
          ? '--users-query'
          : 'Cannot read the table "users"; give --users-query for another',
      )(error);
    }
  };
}

/** Reads the source twice, so that one bad row can stop the import before anything is written. */
async function importEntries(
  run: Run,
  entries: () => AsyncGenerator<Entry>,
  options: UserOptions,
  progress: Progress,
): Promise<Tally> {
  const createdAt = run.forum.now();
  const seen = new Map<string, string>();
  const problems = new Map<string, string>();
  for await (const entry of entries()) {
    const member = memberIn(entry, createdAt);
    const names =
      typeof member === 'string'
        ? []
        : [member.email, member.username && fold(member.username)].filter(
            (name) => name !== undefined,
          );
    const earlier = names.map((name) => seen.get(name)).find(Boolean);
    if (typeof member === 'string') problems.set(entry.place, member);
    else if (earlier) problems.set(entry.place, `${earlier} has the same address or user name.`);
    else for (const name of names) seen.set(name, entry.place);
  }
  const lines = [...problems].map(([place, problem]) => `${place}: ${problem}`);
  if (lines.length > 0 && !options.skipInvalid)
    throw new AggregateError(
      lines,
      'Nothing was imported. Mend these rows, or give --skip-invalid to leave them out.',
    );
  run.tally.notes.push(...lines);
  leaveOut(run, 'invalid rows', lines.length);

  const total = new Set(seen.values()).size;
  async function* members(): AsyncGenerator<SourceMember> {
    let done = 0;
    for await (const entry of entries()) {
      const member = memberIn(entry, createdAt);
      if (typeof member === 'string' || problems.has(entry.place)) continue;
      yield member;
      progress(++done / total);
    }
  }
  await writeMembers(run, members());
  return run.tally;
}

export async function importUsers(
  forum: Forum,
  address: string,
  options: UserOptions,
  progress: Progress,
): Promise<Tally> {
  const run = beginRun(forum, 'users', ['member']);
  const { notes } = run.tally;
  if (isDatabase(address))
    return withSource(address, async (source) =>
      importEntries(run, await sqlEntries(source, options, notes), options, progress),
    );
  if (options.usersQuery ?? options.rolesQuery)
    throw new Error(`${address} is no database, so it takes no query`);
  return importEntries(run, await csvEntries(address, notes, options.encoding), options, progress);
}
