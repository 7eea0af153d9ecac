import { statSync } from 'node:fs';
import { removeAtExit } from '../base/files.js';
import { nameSettingInError } from '../base/errors.js';
import { reseal } from '../models/setup/resealing.js';
import { isWhole, readBackupLines } from '../models/backups/file.js';
import { restore, withOldAddress } from '../models/backups/restoring.js';
import { partialFileOf, saveBackup } from '../models/backups/saving.js';
import { describeContents } from '../models/statistics.js';
import { isCopy } from '../models/site/copies.js';
import { settingsIn } from '../models/site/site.js';
import { progressBar } from './progress.js';
import { withForum } from './running.js';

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
    removeAtExit(partialFileOf(file));
    try {
      await refuseOtherFile(file);
      await saveBackup(config, file);
    } catch (error) {
      nameSettingInError(`Cannot write ${file}`)(error);
    }
    console.log(
      `Wrote ${file}. It does not hold SECRET, which two-factor authentication needs: keep that too.`,
    );
  });
}

export function restoreFrom(file: string, options: { withoutSecret?: boolean }): Promise<void> {
  return withForum(async (forum) => {
    const lines = withOldAddress(readBackupLines(file, progressBar()));
    const advice = await restore(forum.config, lines, options);
    await reseal(forum);
    const settings = await settingsIn(forum.db.read);
    if (isCopy(forum.config, settings))
      advice.push(
        `This backup was made at ${settings.restoredFrom}. At any other BASE_URL, mail and webhooks wait until you resume them under Administration.`,
      );
    console.log(
      [`Restored ${(await describeContents(forum.db.read)) ?? 'an empty forum'}.`, ...advice].join(
        '\n',
      ),
    );
  });
}
