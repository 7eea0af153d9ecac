import { ROLE } from '../../access/permissions.js';
import { plainText } from '../../content/html-to-text.js';
import { audienceOf } from '../boards/access.js';
import type { Board, BoardForum, Person, Rules } from '../boards/software.js';
import { groupedBy, idsIn, sortedBy } from '../boards/tables.js';

export const [ADMINS, MODERATORS, STAFF] = [1, 2, 3];
/** Everyone, those who are logged in, and trust level 0. */
export const ALL_MEMBERS = [0, 5, 10];
/** Of a group's two visibility levels. */
const PUBLIC = 0;
/** Each `permission_type` includes those with a higher number. */
const WEAKEST_TYPE = { start: 1, reply: 2, read: 3, download: 3 };

const isStaff = ({ groupIds }: Person): boolean => groupIds.includes(STAFF);
export const unlistedIn = (categoryId: number): string => `${categoryId}-unlisted`;

/** Stoa has no thread that only its link leads to, so those wait for staff to move them out. */
function forUnlisted(parent: BoardForum): BoardForum {
  return {
    id: unlistedIn(Number(parent.id)),
    parentId: Number(parent.id),
    name: 'Unlisted',
    description: '',
    isPublic: false,
    allows: (person, ability) =>
      isStaff(person) && ability !== 'moderate' && parent.allows(person, ability),
    closedFor: `it holds the topics of "${parent.name}" that only a link led to`,
  };
}

export async function discourseRules(board: Board): Promise<Rules> {
  const { config } = board;
  const given = await board.all('category_groups');
  const permissions = groupedBy(given, 'category_id');
  const moderation = groupedBy(await board.all('category_moderation_groups'), 'category_id');
  const forums = sortedBy(await board.all('categories'), 'position').map(
    ({ text, number, numbers, flag }): BoardForum => {
      const own = permissions(number('id'));
      const moderating = [
        ...numbers('reviewable_by_group_id'),
        ...idsIn(moderation(number('id')), 'group_id'),
      ];
      return {
        id: number('id'),
        parentId: number('parent_category_id'),
        name: text('name'),
        description: plainText(text('description')),
        template: text('topic_template'),
        isPublic: !flag('read_restricted') && config.get('login_required') !== 't',
        allows({ groupIds }, ability) {
          if (ability === 'moderate')
            return (
              config.get('enable_category_group_moderation') === 't' &&
              moderating.some((id) => groupIds.includes(id))
            );
          if (!flag('read_restricted') && (own.length === 0 || WEAKEST_TYPE[ability] === 3))
            return true;
          return own.some(
            (each) =>
              groupIds.includes(each.number('group_id')) &&
              each.number('permission_type') <= WEAKEST_TYPE[ability],
          );
        },
      };
    },
  );
  const withUnlisted = idsIn((await board.related('topics', 'visible', ['f']))('f'), 'category_id');
  const builtIn = new Map<number, number>([
    ...ALL_MEMBERS.map((id) => [id, ROLE.USER] as const),
    [ADMINS, ROLE.ADMIN],
    [MODERATORS, ROLE.MODERATOR],
    [STAFF, ROLE.MODERATOR],
  ]);
  // A trust level becomes a role only if a category asks for it.
  const others = sortedBy(await board.all('groups'), 'id').filter(
    ({ number, flag }) =>
      !builtIn.has(number('id')) &&
      (!flag('automatic') || idsIn(given, 'group_id').includes(number('id'))),
  );
  const showsProfiles = ['login_required', 'hide_user_profiles_from_public'].every(
    (name) => config.get(name) !== 't',
  );
  return {
    profileAudience: audienceOf(showsProfiles, true),
    signsPosts: false,
    groups: [
      ...[...builtIn].map(([id, role]) => ({ id, role })),
      ...others.map(({ text, number }) => ({
        id: number('id'),
        role: text('name'),
        isPublic:
          showsProfiles &&
          number('visibility_level', 1) === PUBLIC &&
          number('members_visibility_level') === PUBLIC,
      })),
    ],
    newGroupIds: ALL_MEMBERS,
    namedIds: new Set(),
    forums: [
      ...forums,
      ...forums.filter(({ id }) => withUnlisted.includes(Number(id))).map(forUnlisted),
    ],
  };
}
