import { ROLE } from '../../access/permissions.js';
import { audienceOf } from '../boards/access.js';
import { announcementsFor } from '../boards/posts.js';
import type { Board, BoardForum, Person, Rules } from '../boards/software.js';
import { groupedBy, sortedBy, type Fields, type Tables } from '../boards/tables.js';
import { unescaped } from '../entities.js';
import { phpbbWords } from './markdown.js';

/** The user that stands for all guests. */
export const ANONYMOUS = 1;
export const GLOBAL_ANNOUNCEMENT = 3;

const NEVER = 0;
const YES = 1;
const [HIDDEN_GROUP, SPECIAL_GROUP] = [2, 3];
const HOLDS_POSTS = 1;
const OPTIONS = {
  read: 'f_read',
  reply: 'f_reply',
  start: 'f_post',
  download: 'f_download',
  moderate: 'm_approve',
};
const BUILT_IN: Record<string, number> = {
  REGISTERED: ROLE.USER,
  GLOBAL_MODERATORS: ROLE.MODERATOR,
  ADMINISTRATORS: ROLE.ADMIN,
};

interface Permissions {
  /** Forum 0 has those of the whole board. */
  holds: (person: Person, option: string, forumId: number) => boolean;
  downloads: (person: Person, forumId: number) => boolean;
  seesProfiles: (person: Person) => boolean;
  namedIds: Set<number>;
  guest: Person;
  groups: Fields[];
}

const special = (groups: Fields[], name: string): number[] =>
  groups
    .filter(
      ({ text, number }) => number('group_type') === SPECIAL_GROUP && text('group_name') === name,
    )
    .map(({ number }) => number('group_id'));

/** A setting is given directly or by one of phpBB's roles. One "never" outweighs any "yes". */
async function permissionsIn(tables: Tables): Promise<Permissions> {
  const wanted = ['f_list', 'u_download', 'u_viewprofile', ...Object.values(OPTIONS)];
  const options = new Map(
    (await tables.all('acl_options'))
      .filter(({ text }) => wanted.includes(text('auth_option')))
      .map(({ text, number }) => [number('auth_option_id'), text('auth_option')]),
  );
  const ofRole = groupedBy(await tables.all('acl_roles_data'), 'role_id');
  const settings = new Map<string, number[]>();
  const namedIds = new Set<number>();
  for (const kind of ['group', 'user'])
    for (const row of await tables.all(`acl_${kind}s`)) {
      const [holder, roleId] = [row.number(`${kind}_id`), row.number('auth_role_id')];
      for (const { number } of roleId ? ofRole(roleId) : [row]) {
        const option = options.get(number('auth_option_id'));
        if (!option) continue;
        const key = [kind, holder, option, row.number('forum_id')].join();
        settings.set(key, [...(settings.get(key) ?? []), number('auth_setting')]);
        if (kind === 'user') namedIds.add(holder);
      }
    }
  const holds: Permissions['holds'] = ({ groupIds, id }, option, forumId) => {
    const holders = [...groupIds.map((groupId) => `group,${groupId}`), `user,${id ?? ''}`];
    const given = holders.flatMap((holder) => settings.get(`${holder},${option},${forumId}`) ?? []);
    return given.includes(YES) && !given.includes(NEVER);
  };
  const isKnown = (option: string) => [...options.values()].includes(option);
  const downloads: Permissions['downloads'] = (person, forumId) =>
    (!isKnown('u_download') || holds(person, 'u_download', 0)) &&
    (!isKnown('f_download') || holds(person, 'f_download', forumId));
  const groups = sortedBy(await tables.all('groups'), 'group_id');
  return {
    holds,
    downloads,
    seesProfiles: (person) => !isKnown('u_viewprofile') || holds(person, 'u_viewprofile', 0),
    namedIds,
    groups,
    guest: { groupIds: special(groups, 'GUESTS'), id: ANONYMOUS },
  };
}

export async function guestsMayDownload(tables: Tables): Promise<boolean> {
  const { holds, downloads, guest } = await permissionsIn(tables);
  return (await tables.all('forums')).every(({ number }) => {
    const id = number('forum_id');
    return (
      number('forum_type') !== HOLDS_POSTS || !holds(guest, 'f_read', id) || downloads(guest, id)
    );
  });
}

function forumOf(row: Fields, all: Fields[], { holds, downloads, guest }: Permissions): BoardForum {
  const { text, number } = row;
  const id = number('forum_id');
  const isHeading = number('forum_type') !== HOLDS_POSTS;
  const above = all.filter(
    (each) =>
      each.number('left_id') < number('left_id') && each.number('right_id') > number('right_id'),
  );
  const hasPassword = [row, ...above].some((each) => each.text('forum_password'));
  const reads = (person: Person) =>
    !hasPassword &&
    holds(person, isHeading ? 'f_list' : 'f_read', id) &&
    above.every((each) => holds(person, 'f_list', each.number('forum_id')));
  return {
    id,
    parentId: above.at(-1)?.number('forum_id'),
    name: unescaped(text('forum_name')),
    description: `${phpbbWords(text('forum_desc'), text('forum_desc_uid'))} ${unescaped(text('forum_link'))}`,
    isHeading,
    isPublic: reads(guest),
    closedFor: hasPassword ? 'it had a password' : undefined,
    allows(person, ability) {
      if (ability === 'read' || !reads(person)) return reads(person);
      if (ability === 'download') return downloads(person, id);
      return (
        holds(person, OPTIONS[ability], id) &&
        (ability === 'moderate' || number('forum_status') === 0)
      );
    },
  };
}

export async function phpbbRules(board: Board): Promise<Rules> {
  const permissions = await permissionsIn(board);
  const { groups, namedIds, seesProfiles, guest } = permissions;
  const newGroupIds = special(groups, 'REGISTERED');
  const rows = sortedBy(await board.all('forums'), 'left_id');
  const forums = rows.map((row) => forumOf(row, rows, permissions));
  // 3.0 keeps a global announcement in no forum. Later it is read by those who read its own.
  const homeless = (await board.related('topics', 'forum_id', [0]))(0);
  if (homeless.some(({ number }) => number('topic_type') === GLOBAL_ANNOUNCEMENT))
    forums.unshift(announcementsFor(forums));
  return {
    groups: groups.flatMap(({ text, number }) => {
      const role =
        number('group_type') === SPECIAL_GROUP
          ? BUILT_IN[text('group_name')]
          : unescaped(text('group_name'));
      const isPublic = number('group_type') !== HIDDEN_GROUP && seesProfiles(guest);
      return role === undefined ? [] : { id: number('group_id'), role, isPublic };
    }),
    profileAudience: audienceOf(seesProfiles(guest), seesProfiles({ groupIds: newGroupIds })),
    signsPosts: true,
    newGroupIds,
    namedIds,
    forums,
  };
}
