// A board's rules are asked about each kind of member that it has, and roles are granted what lets in just those.

import { ABILITIES, ROLE, type Ability } from '../../access/permissions.js';
import type { Audience } from '../../access/visibility.js';
import { LIMITS } from '../../config/limits.js';
import { cleanLine, truncate } from '../../content/text.js';
import { giveRole, writeRole, type SourceCategory } from '../writer/places.js';
import type { Restrictions } from '../writer/restrictions.js';
import type { Cohort, Membership } from './members.js';
import type { Board, BoardForum, Person, Rules } from './software.js';

export type Grants = SourceCategory['grants'];

export const canRead = (forum: BoardForum, { person }: Pick<Cohort, 'person'>): boolean =>
  forum.isPublic || forum.allows(person, 'read');

export function audienceOf(guestsMay: boolean, membersMay: boolean): Audience {
  if (guestsMay) return 'everyone';
  return membersMay ? 'members' : 'staff';
}

/** A board has one right for both. */
export const downloadsFor = (isAllowed: boolean): Restrictions => ({
  guestDownloads: isAllowed,
  guestPictures: isAllowed,
});

/** For a source that cannot say whether guests were let in at all. */
export function closedToGuests(rules: Rules): Rules {
  return {
    ...rules,
    profileAudience: audienceOf(false, rules.profileAudience !== 'staff'),
    groups: rules.groups.map((group) => ({ ...group, isPublic: false })),
    forums: rules.forums.map((forum) => ({ ...forum, isPublic: false })),
  };
}

export function downloadsWherePublic(forums: BoardForum[], guest: Person): boolean {
  return forums.every(
    ({ isPublic, isHeading, allows }) => isHeading || !isPublic || allows(guest, 'download'),
  );
}

/** Returns how to work out a forum's grants. */
export function grantMaker(
  board: Board,
  { newGroupIds }: Rules,
  { cohorts, roleIds }: Membership,
): (forum: BoardForum) => Promise<Grants> {
  const readerRoles = new Map<string, number | undefined>();
  const holds = (cohort: Cohort, roleId: number) =>
    roleId === ROLE.USER || cohort.roleIds.includes(roleId);

  function rolesThatMay(forum: BoardForum, ability: Ability): number[] {
    const wouldAllow = (groupIds: number[]) =>
      forum.allows({ groupIds: [...newGroupIds, ...groupIds] }, ability);
    const letsNobodyElseIn = (roleId: number) =>
      ability !== 'read' ||
      cohorts.every((cohort) => !holds(cohort, roleId) || canRead(forum, cohort));
    if (wouldAllow([]) && letsNobodyElseIn(ROLE.USER)) return [ROLE.USER];
    const allowed = [...roleIds].flatMap(([groupId, roleId]) =>
      wouldAllow([groupId]) ? roleId : [],
    );
    return [...new Set(allowed)].filter(
      (id) => id !== ROLE.USER && id !== ROLE.ADMIN && letsNobodyElseIn(id),
    );
  }

  /** Forums that need the same one share it. */
  async function roleFor(forum: BoardForum, readers: Cohort[]): Promise<number | undefined> {
    const { run, key } = board;
    const [who, name] = [
      readers.map(({ userIds }) => userIds[0]).join(),
      `Readers of ${forum.name}`,
    ];
    if (!readerRoles.has(who)) {
      const roleId = await writeRole(
        run,
        key('readers', forum.id),
        truncate(name, LIMITS.roleName.max - 3),
      );
      if (roleId)
        await giveRole(
          run,
          roleId,
          readers.flatMap(({ userIds }) => userIds.map((id) => key('user', id))),
        );
      readerRoles.set(who, roleId);
    }
    const id = readerRoles.get(who);
    const role = id && (await run.forum.db.read.role.findUnique({ where: { id } }));
    if (role)
      run.tally.notes.push(
        `"${cleanLine(forum.name)}" had a denial or rights of single members. Those who could read it have the role "${role.name}", which new members need to be given.`,
      );
    return id;
  }

  return async (forum) => {
    const grants = ABILITIES.flatMap((ability) =>
      rolesThatMay(forum, ability).map((roleId) => ({ roleId, ability })),
    );
    const isLetIn = (cohort: Cohort) =>
      grants.some(({ roleId, ability }) => ability === 'read' && holds(cohort, roleId));
    const others = forum.isPublic
      ? []
      : cohorts.filter((cohort) => canRead(forum, cohort) && !isLetIn(cohort));
    const roleId = others.length > 0 && (await roleFor(forum, others));
    if (!roleId) return grants;
    const theirs = ABILITIES.filter((ability) =>
      others.every(({ person }) => forum.allows(person, ability)),
    );
    return [...grants, ...theirs.map((ability) => ({ roleId, ability }))];
  };
}
