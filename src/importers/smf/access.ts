import { ROLE } from '../../access/permissions.js';
import { audienceOf, downloadsWherePublic } from '../boards/access.js';
import type { Board, BoardForum, Person, Rules } from '../boards/software.js';
import { groupedBy, idsIn, sortedBy, type Fields, type Tables } from '../boards/tables.js';
import { unescaped } from '../entities.js';
import { smfWords } from './markdown.js';

const [GUESTS, MEMBERS, ADMINISTRATORS, GLOBAL_MODERATORS, LOCAL_MODERATORS] = [-1, 0, 1, 2, 3];
const INVISIBLE = 2;
const GUEST: Person = { groupIds: [GUESTS] };
const PERMISSIONS = {
  reply: ['post_reply_any', 'post_unapproved_replies_any'],
  start: ['post_new', 'post_unapproved_topics'],
  download: ['view_attachments'],
};
/** Categories have ids of their own, which are kept apart from the boards' by their sign. */
const categoryId = (id: number): number => -id;

type Config = Board['config'];

const isOn = (config: Config, name: string): boolean => !/^0?$/.test(config.get(name) ?? '');
export const isClosedToGuests = (config: Config): boolean => !isOn(config, 'allow_guestAccess');
export const recycleBoardOf = (config: Config): number =>
  isOn(config, 'recycle_enable') ? Number(config.get('recycle_board')) : 0;

const describe = (text: string): string => smfWords(text.replace(/<(?!br)[^<>]*>/g, ''));

async function boardsIn(tables: Tables, config: Config): Promise<BoardForum[]> {
  const viewing = await tables.all('board_permissions_view');
  const viewers = groupedBy(viewing, 'id_board');
  const profiles = groupedBy(await tables.all('board_permissions'), 'id_profile');
  const moderators = groupedBy(await tables.all('moderators'), 'id_board');
  const moderatorGroups = groupedBy(await tables.all('moderator_groups'), 'id_board');
  return sortedBy(await tables.all('boards'), 'board_order').map(({ text, number, numbers }) => {
    const id = number('id_board');
    const listed = (isDenied: boolean) =>
      viewing.length > 0
        ? idsIn(
            viewers(id).filter(({ flag }) => flag('deny') === isDenied),
            'id_group',
          )
        : numbers(isDenied ? 'deny_member_groups' : 'member_groups');
    const [allowed, denied] = [
      listed(false),
      isOn(config, 'deny_boards_access') ? listed(true) : [],
    ];
    const isIn = ({ groupIds }: Person, ids: number[]) =>
      groupIds.some((each) => ids.includes(each));
    const moderates = (person: Person) =>
      idsIn(moderators(id), 'id_member').includes(person.id ?? 0) ||
      isIn(person, idsIn(moderatorGroups(id), 'id_group'));
    // A board's moderators read it whatever their groups, unless denials are in use.
    const reads = (person: Person) =>
      (isIn(person, allowed) && !isIn(person, denied)) ||
      (moderates(person) && !isOn(config, 'deny_boards_access'));
    const permissions = groupedBy(profiles(number('id_profile', 1)), 'permission');
    function holds(person: Person, permission: string): boolean {
      const groupIds = [...person.groupIds, ...(moderates(person) ? [LOCAL_MODERATORS] : [])];
      const given = permissions(permission).filter((each) =>
        groupIds.includes(each.number('id_group')),
      );
      const isGiven = ({ flag }: Fields) => flag('add_deny');
      return (
        given.some(isGiven) && (given.every(isGiven) || !isOn(config, 'permission_enable_deny'))
      );
    }
    return {
      id,
      parentId: number('id_parent') || categoryId(number('id_cat')),
      name: unescaped(text('name')),
      description: `${describe(text('description'))} ${unescaped(text('redirect'))}`,
      isHeading: text('redirect') !== '' && number('num_topics') === 0,
      isPublic: !isClosedToGuests(config) && reads(GUEST),
      allows(person, ability) {
        if (ability === 'read' || !reads(person)) return reads(person);
        if (ability === 'moderate') return moderates(person);
        return PERMISSIONS[ability].some((permission) => holds(person, permission));
      },
    };
  });
}

export async function guestsMayDownload(tables: Tables, config: Config): Promise<boolean> {
  return downloadsWherePublic(await boardsIn(tables, config), GUEST);
}

/** Only a member's first group stands beside their posts. */
async function additionalGroupIds({ pages }: Board): Promise<Set<number>> {
  const ids = new Set<number>();
  for await (const members of pages('members', 'id_member'))
    for (const id of members.flatMap(({ numbers }) => numbers('additional_groups'))) ids.add(id);
  return ids;
}

export async function smfRules(board: Board): Promise<Rules> {
  const categories = sortedBy(await board.all('categories'), 'cat_order').map(
    ({ text, number }) => ({
      id: categoryId(number('id_cat')),
      name: unescaped(text('name')),
      description: describe(text('description')),
      isHeading: true,
      isPublic: false,
      allows: () => false,
    }),
  );
  const groups = sortedBy(await board.all('membergroups'), 'id_group');
  const builtIn = new Map<number, number>([
    [MEMBERS, ROLE.USER],
    [ADMINISTRATORS, ROLE.ADMIN],
    [GLOBAL_MODERATORS, ROLE.MODERATOR],
  ]);
  // Members pass through the other groups by their number of posts.
  const chosen = groups.filter(
    ({ number }) => number('id_group') > LOCAL_MODERATORS && number('min_posts', -1) < 0,
  );
  const permissions = groupedBy(await board.all('permissions'), 'id_group');
  const isOpen = !isClosedToGuests(board.config);
  const may = (id: number, name: RegExp) =>
    (id !== GUESTS || isOpen) &&
    permissions(id).some(({ text, flag }) => name.test(text('permission')) && flag('add_deny'));
  const seesProfiles = (id: number) => may(id, /^profile_view(_any)?$/);
  const unlisted = may(GUESTS, /^view_mlist$/) ? new Set() : await additionalGroupIds(board);
  return {
    profileAudience: audienceOf(
      seesProfiles(GUESTS),
      seesProfiles(MEMBERS) || (await board.count('permissions')) === 0,
    ),
    signsPosts: true,
    groups: [
      ...[...builtIn].map(([id, role]) => ({ id, role })),
      ...chosen.map(({ text, number }) => ({
        id: number('id_group'),
        role: unescaped(text('group_name')),
        isPublic: isOpen && number('hidden') !== INVISIBLE && !unlisted.has(number('id_group')),
      })),
    ],
    newGroupIds: [
      MEMBERS,
      ...idsIn(
        groups.filter(({ number }) => number('min_posts', -1) === 0),
        'id_group',
      ),
    ],
    namedIds: new Set(idsIn(await board.all('moderators'), 'id_member')),
    forums: [...categories, ...(await boardsIn(board, board.config))],
  };
}
