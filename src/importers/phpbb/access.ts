import { ABILITIES, ROLE } from '../../access/permissions.js';
import { cleanLine } from '../../content/text.js';
import type { Key } from '../../models/imports/ledger.js';
import { writeCategory, writeHeading, writeRole } from '../../models/imports/places.js';
import { ANONYMOUS, type Board, type Fields } from './board.js';
import { typedText } from './markdown.js';
import { readMarkup, unescaped } from './markup.js';

const NEVER = 0;
const YES = 1;
const SPECIAL_GROUP = 3;
const HOLDS_POSTS = 1;
const OPTIONS = { read: 'f_read', reply: 'f_reply', start: 'f_post' };
const BUILT_IN: Record<string, number> = {
  REGISTERED: ROLE.USER,
  GLOBAL_MODERATORS: ROLE.MODERATOR,
  ADMINISTRATORS: ROLE.ADMIN,
};

export interface Access {
  /** By group id. */
  roleIds: Map<number, number>;
  /** By forum id. Under 0 is where topics go that have no forum. */
  categoryIds: Map<number, number | undefined>;
}

/** Settings that are given directly, and by way of one of phpBB's roles. */
function settingsOf(board: Board, table: string, holder: string): Promise<Fields[]> {
  const wanted = `o.auth_option IN ('f_list', 'f_read', 'f_reply', 'f_post')`;
  return board.all(`
    SELECT a.${holder} AS holder, a.forum_id, o.auth_option, a.auth_setting FROM {${table}} a
    JOIN {acl_options} o ON o.auth_option_id = a.auth_option_id WHERE a.auth_role_id = 0 AND ${wanted}
    UNION ALL SELECT a.${holder}, a.forum_id, o.auth_option, r.auth_setting FROM {${table}} a
    JOIN {acl_roles_data} r ON r.role_id = a.auth_role_id
    JOIN {acl_options} o ON o.auth_option_id = r.auth_option_id WHERE ${wanted}`);
}

const about = (settings: Fields[], forum: Fields, option: string): Fields[] =>
  settings.filter(
    (each) =>
      each.number('forum_id') === forum.number('forum_id') && each.text('auth_option') === option,
  );
const having = (settings: Fields[], value: number): number[] =>
  settings
    .filter((each) => each.number('auth_setting') === value)
    .map((each) => each.number('holder'));
const allows = (settings: Fields[]): boolean =>
  having(settings, YES).length > 0 && having(settings, NEVER).length === 0;

async function writeRoles({ run }: Board, groups: Fields[]): Promise<Access['roleIds']> {
  const roleIds = new Map<number, number>();
  for (const { text, number } of groups) {
    const roleId =
      number('group_type') === SPECIAL_GROUP
        ? BUILT_IN[text('group_name')]
        : await writeRole(run, ['phpbb:group', text('group_id')], unescaped(text('group_name')));
    if (roleId) roleIds.set(number('group_id'), roleId);
  }
  return roleIds;
}

/** Where phpBB's rules say more than ours can, a category is closed further, never opened. */
export async function importAccess(board: Board): Promise<Access> {
  const { run } = board;
  const groups = await board.all('SELECT * FROM {groups} ORDER BY group_id');
  const forums = await board.all('SELECT * FROM {forums} ORDER BY left_id');
  const [ofGroups, ofUsers] = [
    await settingsOf(board, 'acl_groups', 'group_id'),
    await settingsOf(board, 'acl_users', 'user_id'),
  ];
  const groupIds = (name: string) =>
    groups
      .filter(
        ({ text, number }) => number('group_type') === SPECIAL_GROUP && text('group_name') === name,
      )
      .map(({ number }) => number('group_id'));
  const outsiders = [...groupIds('GUESTS'), ...groupIds('BOTS')];
  const ofGuests = [
    ...ofGroups.filter(({ number }) => groupIds('GUESTS').includes(number('holder'))),
    ...ofUsers.filter(({ number }) => number('holder') === ANONYMOUS),
  ];
  const access: Access = { roleIds: await writeRoles(board, groups), categoryIds: new Map() };

  for (const forum of forums) {
    const key: Key = ['phpbb:forum', forum.text('forum_id')];
    if (forum.number('forum_type') !== HOLDS_POSTS) {
      await writeHeading(run, key);
      continue;
    }
    const name = unescaped(forum.text('forum_name'));
    const above = forums.filter(
      ({ number }) =>
        number('left_id') < forum.number('left_id') &&
        number('right_id') > forum.number('right_id'),
    );
    const hasPassword = [forum, ...above].some(({ text }) => text('forum_password'));
    const isPublic =
      !hasPassword &&
      allows(about(ofGuests, forum, 'f_read')) &&
      above.every((each) => allows(about(ofGuests, each, 'f_list')));
    const ownReaders = about(ofUsers, forum, 'f_read').filter(
      ({ number }) => number('holder') !== ANONYMOUS,
    );
    const isSomeoneShutOut =
      having(ownReaders, NEVER).length +
        having(about(ofGroups, forum, 'f_read'), NEVER).filter((id) => !outsiders.includes(id))
          .length >
      0;
    const isClosed = !isPublic && (hasPassword || isSomeoneShutOut);
    const reaches = (id: number) =>
      above.every((each) =>
        allows(
          about(ofGroups, each, 'f_list').filter(({ number }) =>
            [id, ...groupIds('REGISTERED')].includes(number('holder')),
          ),
        ),
      );
    const grants = ABILITIES.filter(
      (ability) => !isClosed && (ability === 'read' || forum.number('forum_status') === 0),
    ).flatMap((ability) =>
      [...access.roleIds]
        .filter(
          ([id]) =>
            reaches(id) &&
            allows(
              about(ofGroups, forum, OPTIONS[ability]).filter(
                ({ number }) => number('holder') === id,
              ),
            ),
        )
        .map(([, roleId]) => ({ roleId, ability })),
    );
    const description = cleanLine(
      typedText(readMarkup(forum.text('forum_desc'), forum.text('forum_desc_uid'))),
    );
    access.categoryIds.set(
      forum.number('forum_id'),
      await writeCategory(run, { key, name, description, isPublic, grants }),
    );
    if (isClosed)
      run.tally.notes.push(
        `Only administrators can read "${cleanLine(name)}", as it had a password or shut someone out. Set its access.`,
      );
    else if (!isPublic && having(ownReaders, YES).length > 0)
      run.tally.notes.push(
        `Some members could read "${cleanLine(name)}" by a permission of their own. Give them a role that can.`,
      );
  }

  const [strays] = await board.all(
    `SELECT COUNT(*) AS total FROM {topics} WHERE forum_id NOT IN (${[-1, ...access.categoryIds.keys()].join()})`,
  );
  if (strays?.number('total')) {
    access.categoryIds.set(
      0,
      await writeCategory(run, {
        key: ['phpbb:forum', '0'],
        name: 'Without a forum',
        description: '',
        isPublic: false,
        grants: [],
      }),
    );
    run.tally.notes.push(
      'Topics that were in no forum, such as global announcements, are in "Without a forum", for administrators to move.',
    );
  }
  return access;
}
