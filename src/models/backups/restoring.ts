import { z } from 'zod';
import type { Config } from '../../config/config.js';
import type { Dialect } from '../../config/urls.js';
import { knownMigrations, migrationScript } from '../../db/migrations.js';
import { openTransfer } from '../../db/open-transfer.js';
import type { Transfer, Value } from '../../db/transfer.js';
import { BACKED_UP, TABLES } from '../tables/tables.js';
import { FORMAT, header, heading } from './file.js';
import { secretMark } from './saving.js';

const BATCH = { rows: 1000, characters: 2 ** 22 };

type Header = z.infer<typeof header>;
type Heading = z.infer<typeof heading>;

const isValue = (value: unknown): value is Value =>
  value === null || typeof value === 'string' || typeof value === 'number';

function checkHeader(line: unknown, config: Config): Header {
  const given = header.parse(line);
  const known = knownMigrations(config.database.dialect);
  if (given.version > FORMAT.version || given.migrations.some((name) => !known.includes(name)))
    throw new Error('This backup was written by a newer Stoa; upgrade Stoa');
  return given;
}

export async function fill(target: Transfer, lines: AsyncIterable<unknown>): Promise<void> {
  const batch: Value[][] = [];
  let characters = 0;
  let current: Heading | undefined;
  const flush = async () => {
    if (current && batch.length > 0)
      await target.insert(current.table, current.columns, batch.splice(0));
    characters = 0;
  };
  for await (const line of lines) {
    if (Array.isArray(line)) {
      if (line.length !== current?.columns.length || !line.every(isValue))
        throw new Error('This backup has a row that does not fit its table');
      characters += line.reduce<number>((sum, value) => sum + String(value).length, 0);
      if (batch.push(line) === BATCH.rows || characters > BATCH.characters) await flush();
      continue;
    }
    await flush();
    current = heading.parse(line);
    const columns = await target.columns(current.table);
    if (!current.columns.every((name) => columns.includes(name)))
      throw new Error(`This backup has columns that ${current.table} lacks`);
    if (current.lastId > 0) await target.setLastId(current.table, current.lastId);
  }
  await flush();
  if ((await target.count('Site')) !== 1) throw new Error('This backup holds no forum');
}

/** An older backup is loaded into the schema of its time, and then upgraded as its database would be. */
async function replaceContents(
  target: Transfer,
  dialect: Dialect,
  { migrations }: Header,
  lines: AsyncIterable<unknown>,
): Promise<void> {
  const known = knownMigrations(dialect);
  const later = known.slice(migrations.length);
  const migrate = async (names: string[]) => {
    for (const name of names) await target.run(migrationScript(dialect, name));
  };
  if (later.length > 0) {
    await target.dropSchema();
    await target.run('DELETE FROM "_migration"');
    await migrate(known.slice(0, migrations.length));
  } else {
    // Emptying the first ones fills the others.
    const rebuilt = TABLES.filter(({ backup }) => backup === 'rebuilt').map(({ name }) => name);
    for (const table of [...BACKED_UP.toReversed(), ...rebuilt])
      await target.run(`DELETE FROM "${table}"`);
  }
  await fill(target, lines);
  await migrate(later);
}

const hasSecretOf = ({ secret }: Header, config: Config): boolean =>
  [config.secret, config.oldSecret ?? ''].map(secretMark).includes(secret);

async function refuseLosses(target: Transfer): Promise<void> {
  const [factors, hooks] = [await target.count('SecondFactor'), await target.count('Webhook')];
  if (factors + hooks > 0)
    throw new Error(
      `Nothing was restored. This backup was made under another SECRET, without which its authenticator apps (${factors}) and webhooks (${hooks}) are lost. Give that one as SECRET or OLD_SECRET; a generated one is in the old DATA_DIR’s file "secret". If it is gone, add --without-secret`,
    );
}

/** Has the forum remember where it was backed up. A copy of a copy keeps the first address. */
export async function* withOldAddress(lines: AsyncGenerator): AsyncGenerator {
  let restoredFrom: string | undefined;
  let settingsAt = -1;
  for await (const line of lines) {
    if (!Array.isArray(line)) {
      const given = header.safeParse(line).data;
      restoredFrom ??= given?.address ?? given?.host;
      const { table, columns = [] } = heading.safeParse(line).data ?? {};
      settingsAt = table === 'Site' ? columns.indexOf('settings') : -1;
    } else if (settingsAt >= 0) {
      const stored = z.looseObject({}).parse(JSON.parse(String(line[settingsAt])));
      if (!stored.restoredFrom) line[settingsAt] = JSON.stringify({ ...stored, restoredFrom });
    }
    yield line;
  }
}

async function adviceFor(target: Transfer, given: Header, config: Config): Promise<string[]> {
  const { host } = given;
  const advice = [];
  if (
    !hasSecretOf(given, config) &&
    (await target.count('SecondFactor')) +
      (await target.count('Outbox')) +
      (await target.count('Webhook')) >
      0
  )
    advice.push(
      'Authenticator apps, webhooks and queued mail need the SECRET that this backup was made under. Start the forum once with it as OLD_SECRET; a generated one is in the old DATA_DIR’s file "secret". Until then, members with an authenticator app need a recovery code.',
    );
  if (host !== new URL(config.origin).hostname && (await target.count('Passkey')) > 0)
    advice.push(`Passkeys work only while BASE_URL is on ${host}.`);
  return advice;
}

/** All or nothing, into a forum with no member and no post. Returns what the owner should know. */
export async function restore(
  config: Config,
  lines: AsyncGenerator,
  { withoutSecret = false } = {},
): Promise<string[]> {
  try {
    const given = checkHeader((await lines.next()).value, config);
    const target = await openTransfer(config.database, 'write');
    try {
      if ((await target.count('Member')) + (await target.count('Post')) > 0)
        throw new Error(
          'This forum already has members or posts. Point DATA_DIR or DATABASE_URL at an empty one',
        );
      await replaceContents(target, config.database.dialect, given, lines);
      if (!withoutSecret && !hasSecretOf(given, config)) await refuseLosses(target);
      const advice = await adviceFor(target, given, config);
      await target.commit();
      return advice;
    } finally {
      await target.close();
    }
  } catch (error) {
    throw error instanceof z.ZodError || error instanceof SyntaxError
      ? new Error('This file is not in the form of a Stoa backup', { cause: error })
      : error;
  } finally {
    await lines.return(undefined);
  }
}
