import { ROLE } from '../../access/permissions.js';
import { rightsOf } from '../../access/rights.js';
import type { Account, Viewer } from '../../access/viewer.js';
import { chooseLanguage } from '../../i18n/locales.js';
import type { Forum } from '../core/forum.js';
import { BLANK_SITE, currentSite, type Site } from '../site/site.js';

export function viewerFor(
  site: Site,
  member: Account | null,
  address: string,
  acceptedLanguages: string[] = [],
): Viewer {
  const isShutOut = !member && site.settings.membersOnly;
  const locale = {
    language: member?.language ?? chooseLanguage(acceptedLanguages, site.settings.language),
    timeZone: member?.timeZone ?? site.settings.timeZone,
  };
  return {
    member,
    address,
    locale,
    tree: site.categories,
    ...rightsOf(isShutOut ? BLANK_SITE : site, member?.roleIds ?? [], member?.id),
  };
}

/** Whoever runs a command has the database itself, and so every right. */
export async function shellViewer(forum: Forum): Promise<Viewer> {
  const site = await currentSite(forum);
  return { ...viewerFor(site, null, 'shell'), isFresh: true, ...rightsOf(site, [ROLE.ADMIN]) };
}
