import { readFile } from 'node:fs/promises';
import { describeError } from '../../base/errors.js';
import { packagePath } from '../../base/files.js';
import { unseal } from '../../base/sealing.js';
import type { Config } from '../../config/config.js';
import { isLoopback } from '../../config/urls.js';
import { convertImage } from '../../content/images/converting.js';
import { isOutage } from '../../db/outages.js';
import { channelOf } from '../../mail/outbox/channels.js';
import { dailyBackupOf } from '../backups/daily.js';
import type { Forum } from '../forum.js';
import { MOST_QUEUED } from '../search/corpus.js';
import { hasAdministrator } from '../setup/first-admin.js';
import { isSendingPaused } from '../site/copies.js';
import { describeContents } from '../statistics.js';
import { hostOf, webhooksIn } from '../webhooks/hooks.js';
import { checkCounters } from './counters.js';
import { checkSearch } from './entries.js';
import { checkPostings } from './postings.js';

export interface Finding {
  /** Only a fault changes the exit status. */
  level: 'ok' | 'advice' | 'mended' | 'FAULT';
  words: string;
}

export const ok = (words: string): Finding => ({ level: 'ok', words });
export const advice = (words: string): Finding => ({ level: 'advice', words });
export const fault = (words: string): Finding => ({ level: 'FAULT', words });

function derived(wrong: number, repair: boolean, right: string, what: string): Finding {
  if (wrong === 0) return ok(right);
  return repair
    ? { level: 'mended', words: `${what}: ${wrong}.` }
    : fault(`${what}: ${wrong}. Run "stoa doctor --repair".`);
}

async function* ofData(forum: Forum, repair: boolean): AsyncGenerator<Finding> {
  const { dialect, address } = forum.config.database;
  const place = dialect === 'sqlite' ? address : address.replace(/^.*@|\?.*/g, '');
  const contents = await describeContents(forum.db.read);
  yield contents
    ? ok(`${place} holds ${contents}.`)
    : advice(
        `${place} holds an empty forum. If you expected yours, check the folder, DATA_DIR and DATABASE_URL.`,
      );
  const damage = await forum.db.damage();
  if (damage === undefined)
    yield ok('The database answers. PostgreSQL’s files are for pg_amcheck to check.');
  else if (damage.length === 0) yield ok('The database is sound.');
  else {
    yield fault(
      `The database is damaged: ${damage.slice(0, 3).join('; ')}. Stop the forum, keep a copy of its files, and restore a backup.`,
    );
    return;
  }
  // The checks take no lock, and so would not notice one that is held.
  await forum.db.write(() => Promise.resolve());
  yield derived(
    await checkCounters(forum, repair),
    repair,
    'Counters are right.',
    'Threads and categories with wrong counters',
  );
  yield derived(
    await checkSearch(forum, repair),
    repair,
    'The search index is whole.',
    'Posts that are wrong in the search index',
  );
  yield derived(
    await checkPostings(forum, repair),
    repair,
    'The word counts for ranking are right.',
    'Blocks of threads with wrong word counts',
  );
  const queued = await forum.db.read.searchChange.count();
  if (queued > MOST_QUEUED)
    yield advice(
      `${queued} posts are waiting to be counted for search. Stoa does that while it serves.`,
    );
}

async function* ofAccounts({ db, config }: Forum): AsyncGenerator<Finding> {
  if (!(await hasAdministrator(db.read)))
    yield advice('There is no administrator. Start the forum, and open the link that it prints.');
  if (config.secret.length < 32)
    yield advice(
      'SECRET is short. Change it to 32 random bytes, keeping the present one as OLD_SECRET.',
    );
  const foreign = (await db.read.secondFactor.findMany()).filter(
    ({ secret }) => !unseal(config.secret, secret),
  );
  const lost = foreign.filter(({ secret }) => !unseal(config.oldSecret ?? '', secret));
  if (lost.length > 0)
    yield fault(
      `Authenticator apps that were set up under another SECRET: ${lost.length}. Start the forum with that one as OLD_SECRET, or use "stoa user reset-password --second-factor".`,
    );
  else if (foreign.length > 0)
    yield advice(
      'Some authenticator apps’ keys are still under OLD_SECRET. Start the forum with it before you remove it.',
    );
}

async function* ofMessages(forum: Forum): AsyncGenerator<Finding> {
  if (await isSendingPaused(forum))
    yield advice(
      'This forum was restored from another address, so mail and webhooks wait. Unless it is a copy for testing, resume them under Administration.',
    );
  if (!forum.config.mail)
    yield advice(
      'No mail is set up, so members cannot reset a password by themselves. Set SMTP_URL and MAIL_FROM.',
    );
  else if (!forum.config.mail.from)
    yield advice('Set MAIL_FROM to an address that your mail server may send from.');
  for (const [name, server] of [
    ['mail', 'mail server'],
    ['sms', 'SMS gateway'],
  ] as const) {
    if (!forum.config[name]) continue;
    yield await (await channelOf(forum, name)).probe().then(
      () => ok(`The ${server} answers.`),
      (error: unknown) => fault(error instanceof Error ? error.message : String(error)),
    );
  }
  for (const hook of await webhooksIn(forum, forum.db.read, { isActive: true })) {
    const last = await forum.db.read.webhookDelivery.findFirst({
      where: { webhookId: hook.id, outcome: { not: '' }, state: { not: 'skipped' } },
      orderBy: { id: 'desc' },
    });
    if (!hook.url)
      yield fault(
        `Webhook ${hook.id} was saved under another SECRET. Start the forum with that one as OLD_SECRET.`,
      );
    else if (last && last.state !== 'delivered')
      yield advice(`The last call to the webhook at ${hostOf(hook)} failed: ${last.outcome}.`);
  }
  const stuck = await forum.db.read.outbox.count({ where: { lastError: { not: '' } } });
  if (stuck > 0)
    yield advice(`Messages that could not be delivered: ${stuck}. See Administration, Mail.`);
}

async function* ofBackups(forum: Forum): AsyncGenerator<Finding> {
  const daily = await dailyBackupOf(forum);
  if (!daily) yield advice('No daily backup is made. Set BACKUP_DIR, unless you have your own.');
  else if (daily.failure)
    yield fault(
      `The daily backup failed: ${daily.failure}. See that Stoa can write to BACKUP_DIR, and that it has room.`,
    );
  else if (!daily.file || daily.isOverdue)
    yield advice('A daily backup is due. Stoa makes it while it serves.');
  else yield ok(`The last daily backup is ${daily.file}.`);
}

async function* ofImages(): AsyncGenerator<Finding> {
  yield await convertImage('favicon', await readFile(packagePath('public/stoa.svg'))).then(
    () => ok('Images can be converted.'),
    (error: unknown) => fault(describeError(error)),
  );
}

function* ofAddress(config: Config): Generator<Finding> {
  const { origin, mount, https, host, tls, trustProxy, rateLimits } = config;
  const isExposed = !/^(localhost|127\.|::1$)/.test(host);
  const hasProxy = trustProxy !== 0;
  if (https && !tls && !hasProxy)
    yield fault(
      'BASE_URL is https, but nobody can log in. Name your proxy in TRUST_PROXY, or set TLS_CERT and TLS_KEY.',
    );
  else if (isLoopback(origin) && (isExposed || hasProxy))
    yield advice(`Links in mail and feeds lead to ${origin}. Set BASE_URL to the public address.`);
  else if (!https && !isLoopback(origin))
    yield advice('BASE_URL is http, so passwords travel unencrypted. Serve the forum over HTTPS.');
  else yield ok(`The forum’s address is ${origin}${mount}.`);
  if (typeof trustProxy === 'number' && hasProxy && isExposed)
    yield advice(
      'Whoever reaches HOST directly can claim any address. List the proxies’ addresses in TRUST_PROXY, rather than a number.',
    );
  if (!rateLimits) yield advice('RATE_LIMITS is off, which is only for load tests.');
}

export async function* findings(forum: Forum, repair: boolean): AsyncGenerator<Finding> {
  yield* ofAddress(forum.config);
  try {
    yield* ofData(forum, repair);
  } catch (error) {
    if (!isOutage(error)) throw error;
    yield fault(
      'The database takes no writes, so members get a 503. See that its disk has room, and let any restore or other program that holds its lock end.',
    );
  }
  yield* ofAccounts(forum);
  yield* ofMessages(forum);
  yield* ofBackups(forum);
  yield* ofImages();
}
