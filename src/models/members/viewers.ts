import { IN_CATEGORIES, ROLE, type Permission } from '../../access/permissions.js';
import { rightsOf, type Rights } from '../../access/rights.js';
import { isSilenced } from '../../access/standing.js';
import type { Account, Viewer } from '../../access/viewer.js';
import { chooseLanguage } from '../../i18n/locales.js';
import { translator } from '../../i18n/translator.js';
import type { Forum } from '../forum.js';
import { BLANK_SITE, currentSite, type Site } from '../site/site.js';

const WRITING: Permission[] = [
  'posts.write',
  'posts.attach',
  'messages.send',
  'members.invite',
  ...IN_CATEGORIES,
];

const REPORTING: Permission[] = ['posts.report'];

function silenced({ permissions, categories }: Rights): Rights & { isSilenced: true } {
  return {
    isSilenced: true,
    permissions: permissions.filter((permission) => !WRITING.includes(permission)),
    categories: { read: categories.read, reply: [], start: [], moderate: [] },
  };
}

export function rightsAt(site: Site, member: Account | null, now: Date): Rights {
  if (member) {
    const rights = rightsOf(site, member.roleIds, member.id);
    return isSilenced(member, now) ? silenced(rights) : rights;
  }
  if (site.settings.membersOnly) return rightsOf(BLANK_SITE, []);
  const rights = rightsOf(site, []);
  return site.settings.guestReports
    ? { permissions: REPORTING, categories: rights.categories }
    : rights;
}

export function viewerFor(
  site: Site,
  member: Account | null,
  address: string,
  acceptedLanguages: string[] = [],
  now = new Date(),
): Viewer {
  const locale = {
    language: member?.language ?? chooseLanguage(acceptedLanguages, site.settings.language),
    timeZone: member?.timeZone ?? site.settings.timeZone,
  };
  return {
    member,
    address,
    locale,
    t: translator(locale.language, site.wording),
    tree: site.categories,
    hidden: site.hidden,
    ...rightsAt(site, member, now),
  };
}

/** Whoever runs a command has the database itself, and so every right. */
export async function shellViewer(forum: Forum): Promise<Viewer> {
  const site = await currentSite(forum);
  return { ...viewerFor(site, null, 'shell'), isFresh: true, ...rightsOf(site, [ROLE.ADMIN]) };
}
