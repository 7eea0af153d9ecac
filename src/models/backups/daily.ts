// With BACKUP_DIR, the server backs the forum up each night. The nodes share one record, so one of them does it.

import { randomBytes } from 'node:crypto';
import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { MEGABYTE } from '../../base/files.js';
import { describeError } from '../../base/errors.js';
import { after, DAY, fromWallClock, HOUR, toWallClock } from '../../base/time.js';
import type { Config } from '../../config/config.js';
import type { Prisma, Reader } from '../../db/database.js';
import { runInBackground } from '../background.js';
import type { Forum } from '../forum.js';
import { settingsIn } from '../site/site.js';
import { saveBackup } from './saving.js';

export type DailyBackup = Prisma.DailyBackupModel;

type Destination = NonNullable<Config['backups']>;

const NIGHT = '04:00';
/** After a failure, or if the node that began it has died. */
const RETRY = HOUR;
const OVERDUE = 2 * DAY;

const THE_RECORD = { id: 1 };

/** Nothing if no node makes daily backups. */
export async function dailyBackupOf(
  forum: Forum,
): Promise<(Partial<DailyBackup> & { isOverdue: boolean }) | undefined> {
  const record = await forum.db.read.dailyBackup.findUnique({ where: THE_RECORD });
  const longAgo = after(forum.now(), -OVERDUE);
  if (!forum.config.backups && !(record && record.dueAt > longAgo)) return undefined;
  return { ...record, isOverdue: Boolean(record?.madeAt && record.madeAt < longAgo) };
}

/** Gives the series of this database's backups, if one is due. Another forum's can be in the same folder. */
async function claim(forum: Forum): Promise<string | undefined> {
  const now = forum.now();
  const isDue = async (db: Reader) =>
    (await db.dailyBackup.count({ where: { dueAt: { gt: now } } })) === 0 &&
    // A forum that is not set up yet has nothing to keep.
    (await db.member.count({ take: 1 })) > 0;
  if (!(await isDue(forum.db.read))) return undefined;
  return forum.db.write(async (tx) => {
    if (!(await isDue(tx))) return undefined;
    const update = { dueAt: after(now, RETRY) };
    const create = { ...THE_RECORD, ...update, series: randomBytes(3).toString('hex') };
    return (await tx.dailyBackup.upsert({ where: THE_RECORD, create, update })).series;
  });
}

async function removeOld({ folder, kept }: Destination, series: string): Promise<void> {
  const own = new RegExp(`^stoa-daily-[\\d-]{10}-${series}\\.backup`);
  const names = (await readdir(folder)).filter((name) => own.test(name)).sort();
  for (const name of names.filter((name) => name.endsWith('.backup')).slice(0, -kept))
    await rm(join(folder, name));
  for (const name of names.filter((name) => name.endsWith('.partial')))
    if ((await stat(join(folder, name))).mtimeMs < Date.now() - RETRY) await rm(join(folder, name));
}

async function backUp(
  forum: Forum,
  destination: Destination,
  series: string,
  signal: AbortSignal,
): Promise<Partial<DailyBackup>> {
  const madeAt = forum.now();
  const { timeZone } = await settingsIn(forum.db.read);
  const today = toWallClock(madeAt, timeZone).slice(0, 10);
  const tomorrow = after(new Date(today), DAY).toISOString().slice(0, 10);
  const file = join(destination.folder, `stoa-daily-${today}-${series}.backup`);
  try {
    await mkdir(destination.folder, { recursive: true, mode: 0o700 });
    await saveBackup(forum.config, file, signal);
    await removeOld(destination, series);
    const megabytes = (await stat(file)).size / MEGABYTE;
    return {
      dueAt: fromWallClock(`${tomorrow}T${NIGHT}`, timeZone),
      madeAt,
      file,
      megabytes,
      failure: '',
    };
  } catch (error) {
    if (signal.aborted) return { dueAt: madeAt };
    forum.log.error({ err: error }, 'the daily backup failed');
    return { failure: describeError(error) };
  }
}

export async function runDailyBackups(
  forum: Forum,
  destination: Destination,
  signal: AbortSignal,
): Promise<void> {
  const update = (data: Partial<DailyBackup>, where: Prisma.DailyBackupWhereInput = THE_RECORD) =>
    forum.db.write((tx) => tx.dailyBackup.updateMany({ where, data }));
  let isFirst = true;
  await runInBackground(forum, signal, async () => {
    // A restart may have mended what failed, or named another folder.
    if (isFirst) {
      const elsewhere = {
        NOT: { file: { startsWith: join(destination.folder, 'stoa-daily-') } },
        madeAt: { not: null },
      };
      await update({ dueAt: forum.now() }, { OR: [{ failure: { not: '' } }, elsewhere] });
    }
    isFirst = false;
    const series = await claim(forum);
    if (series) await update(await backUp(forum, destination, series, signal));
    return false;
  });
}
