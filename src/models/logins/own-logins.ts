// The forum's own passwords, codes and passkeys, which an owner can turn off in favour of providers.

import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { after, DAY } from '../../base/time.js';
import type { Config } from '../../config/config.js';
import type { Forum } from '../forum.js';
import type { Settings } from '../site/settings.js';
import { settingsIn } from '../site/site.js';
import { sourcesOf } from './identity-sources.js';

export const OWN_LOGINS_OFF = say('This forum’s own passwords, codes and passkeys are turned off.');

/** They come back by themselves if nothing else is set up any more. */
export function hasOwnLogins(config: Config, settings: Settings): boolean {
  return !settings.providersOnly || sourcesOf(config).length === 0;
}

export function demandOwnLogins(config: Config, settings: Settings): void {
  if (!hasOwnLogins(config, settings))
    throw new Refusal(403, OWN_LOGINS_OFF, { code: 'providers_only' });
}

export async function isRescued(forum: Forum, id: number): Promise<boolean> {
  return (
    (await forum.db.read.member.count({ where: { id, rescuedUntil: { gt: forum.now() } } })) > 0
  );
}

/** For the shell: lets one member use them for a day. Returns whether there was any need. */
export function rescue(forum: Forum, id: number): Promise<boolean> {
  return forum.db.write(async (tx) => {
    if (hasOwnLogins(forum.config, await settingsIn(tx))) return false;
    await tx.member.update({ where: { id }, data: { rescuedUntil: after(forum.now(), DAY) } });
    return true;
  });
}
