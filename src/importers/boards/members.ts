import { ROLE } from '../../access/permissions.js';
import { FURTHER_NOTICE, isIndefinite } from '../../access/standing.js';
import { email } from '../../models/forms/fields.js';
import { writeMembers, type SourceMember } from '../writer/members.js';
import { writeRole } from '../writer/places.js';
import type { Source } from '../writer/run.js';
import type { Board, BoardMember, Person, Rules } from './software.js';

/** The members whom every rule treats alike. */
export interface Cohort {
  person: Person;
  roleIds: number[];
  userIds: number[];
}

export interface Membership {
  /** Of those who can log in, now or once their ban ends. */
  cohorts: Cohort[];
  /** By group id. */
  roleIds: Map<number, number>;
}

export const addressIn = (text: string): string | undefined => email.safeParse(text).data;

/** A ban's pattern, in which `*` stands for anything. */
export function matchesAddress(pattern: string, address: string): boolean {
  const [first = '', ...rest] = pattern.toLowerCase().split('*');
  let left = address.toLowerCase();
  if (!pattern || !left.startsWith(first)) return false;
  left = left.slice(first.length);
  const last = rest.pop();
  for (const part of rest) {
    if (!left.includes(part)) return false;
    left = left.slice(left.indexOf(part) + part.length);
  }
  return last === undefined ? left === '' : left.endsWith(last);
}

export async function importMembers(
  board: Board,
  { groups, namedIds, profileAudience }: Rules,
  members: Source<BoardMember>,
): Promise<Membership> {
  const roleIds = new Map<number, number>();
  for (const { id, role, isPublic } of groups) {
    const roleId =
      typeof role === 'number'
        ? role
        : await writeRole(board.run, board.key('group', id), role, isPublic);
    if (roleId) roleIds.set(id, roleId);
  }
  const cohorts = new Map<string, Cohort>();
  async function* withRoles(): AsyncGenerator<SourceMember> {
    for await (const { id, groupIds: given, standing = {}, ...member } of members) {
      const groupIds = [...new Set(given)].sort((a, b) => a - b);
      const roles = [
        ...(member.roles ?? []),
        ...groupIds.flatMap((groupId) => roleIds.get(groupId) ?? []),
      ];
      const person = { groupIds, id: namedIds.has(id) ? id : undefined };
      const { disabled, suspendedUntil } = standing;
      // Administrators read everything whatever is granted.
      if (
        !disabled &&
        !(suspendedUntil && isIndefinite(suspendedUntil)) &&
        !roles.includes(ROLE.ADMIN)
      ) {
        const name = JSON.stringify(person);
        const cohort = cohorts.get(name) ?? { person, roleIds: roles.map(Number), userIds: [] };
        cohorts.set(name, cohort);
        cohort.userIds.push(id);
      }
      // A newcomer until a post of theirs arrives. Old boards are full of spammers' idle accounts.
      yield {
        profileAudience,
        ...member,
        key: board.key('user', id),
        roles,
        standing: { newcomerUntil: FURTHER_NOTICE, ...standing },
      };
    }
  }
  await writeMembers(board.run, withRoles(), true);
  return { cohorts: [...cohorts.values()], roleIds };
}
