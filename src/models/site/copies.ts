// A backup that runs at another address may be a copy for testing. Until its owner says that it is
// the real forum, it sends no message, calls no webhook and leaves the mailbox alone.

import type { Config } from '../../config/config.js';
import type { Forum } from '../forum.js';
import type { Settings } from './settings.js';
import { currentSite, settingsIn, storeSettings } from './site.js';

export const addressOf = ({ origin, mount }: Config): string => origin + mount;

/** Backups of 0.1 and 0.2 name only their host. */
export function isCopy(config: Config, { restoredFrom }: Settings): boolean {
  return !['', addressOf(config), new URL(config.origin).hostname].includes(restoredFrom);
}

export async function isSendingPaused(forum: Forum): Promise<boolean> {
  return isCopy(forum.config, (await currentSite(forum)).settings);
}

/** Once it has served at its old address it is the forum itself, and can later move like any other. */
export async function settleRestored({ config, db, log }: Forum): Promise<void> {
  const settings = await settingsIn(db.read);
  if (isCopy(config, settings))
    log.warn(
      `This forum was restored from ${settings.restoredFrom}. Mail and webhooks wait until you resume them under Administration.`,
    );
  else if (settings.restoredFrom) await db.write((tx) => storeSettings(tx, { restoredFrom: '' }));
}
