import { z } from 'zod';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import { staffAction } from '../audit/recording.js';
import { checkbox, many } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { isLinked, sourcesOf } from '../logins/identity-sources.js';
import type { Settings } from '../site/settings.js';
import { settingsIn } from '../site/site.js';
import { changeSettings } from './general.js';

export const providerSettingsForm = z.object({
  providersOnly: checkbox,
  trustedProviders: many(z.string().max(100)),
});

/** What is undefined stays as it is. */
export function saveProviderSettings(
  forum: Forum,
  viewer: Viewer,
  { trustedProviders: chosen, ...changes }: Partial<Settings>,
): Promise<void> {
  const keys = sourcesOf(forum.config).map(({ key }) => key);
  return staffAction(forum, viewer, 'settings.manage', async (tx, audit) => {
    const before = await settingsIn(tx);
    if (
      changes.providersOnly &&
      !before.providersOnly &&
      !(await isLinked(forum.config, tx, memberOf(viewer).id))
    )
      throw invalid({
        providersOnly: say(
          'Link your own account first, under Preferences, Security, or you would be locked out.',
        ),
      });
    if (chosen?.some((key) => !keys.includes(key) && !before.trustedProviders.includes(key)))
      throw invalid({ trustedProviders: say('Choose from the list.') });
    // One that is not set up just now is not on the form, and keeps its place.
    const absent = before.trustedProviders.filter((key) => !keys.includes(key));
    await changeSettings(tx, audit, {
      ...changes,
      trustedProviders: chosen && [...new Set([...absent, ...chosen])],
    });
  });
}

/** Those who have a way in of the forum's own, and no identity. */
export function countUnlinked({ db }: Forum): Promise<number> {
  return db.read.member.count({
    where: {
      identities: { none: {} },
      OR: [{ email: { not: null } }, { password: { isNot: null } }],
    },
  });
}
