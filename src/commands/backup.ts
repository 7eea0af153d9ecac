import { createWriteStream, renameSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { removeAtExit } from '../base/remove-at-exit.js';
import { nameSettingInError } from '../base/setting-errors.js';
import { reseal } from '../models/administration/resealing.js';
import { isWhole, packed, unpacked } from '../models/backups/file.js';
import { restore } from '../models/backups/restoring.js';
import { linesOf } from '../models/backups/saving.js';
import { describeContents } from '../models/health/contents.js';
import { progressBar } from './progress.js';
import { withForum } from './with-forum.js';

/** An older backup may be replaced. Anything else, such as the database itself, may not. */
async function refuseOtherFile(file: string): Promise<void> {
  if (statSync(file, { throwIfNoEntry: false })?.size && !(await isWhole(file)))
    throw new Error('it exists and is not a backup; choose another name');
}

export function backup(file: string): Promise<void> {
  return withForum(async ({ config, db }) => {
    if (!(await describeContents(db.read)))
      throw new Error(
        'This forum is empty. Run this where the forum runs, with its DATA_DIR or DATABASE_URL',
      );
    const partial = `${file}.${process.pid}.partial`;
    removeAtExit(partial);
    try {
      await refuseOtherFile(file);
      await pipeline(
        packed(linesOf(config)),
        createWriteStream(partial, { mode: 0o600, flush: true }),
      );
      renameSync(partial, file);
    } catch (error) {
      nameSettingInError(`Cannot write ${file}`)(error);
    }
    console.log(
      `Wrote ${file}. It does not hold SECRET, which second factors need: keep that too.`,
    );
  });
}

export function restoreFrom(file: string): Promise<void> {
  return withForum(async (forum) => {
    const advice = await restore(forum.config, unpacked(file, progressBar()));
    await reseal(forum);
    console.log(
      [`Restored ${(await describeContents(forum.db.read)) ?? 'an empty forum'}.`, ...advice].join(
        '\n',
      ),
    );
  });
}
