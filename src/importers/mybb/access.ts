import { ROLE } from '../../access/permissions.js';
import { plainText } from '../../content/html-to-text.js';
import { audienceOf, downloadsWherePublic } from '../boards/access.js';
import { announcementsFor } from '../boards/posts.js';
import type { Board, BoardForum, Group, Person, Rules } from '../boards/software.js';
import { groupedBy, idsIn, sortedBy, type Fields, type Tables } from '../boards/tables.js';
import { ancestorsOf } from '../boards/tree.js';

const GUESTS = 1;
export const REGISTERED = 2;
export const NOT_ACTIVATED = 5;
export const ALL_FORUMS = -1;

const GUEST: Person = { groupIds: [GUESTS] };
const COLUMNS = { reply: 'canpostreplys', start: 'canpostthreads', download: 'candlattachments' };

function roleOf({ text, number, flag }: Fields): Group['role'] | undefined {
  if ([GUESTS, NOT_ACTIVATED].includes(number('gid')) || flag('isbannedgroup')) return undefined;
  if (number('gid') === REGISTERED) return ROLE.USER;
  return flag('cancp')
    ? ROLE.ADMIN
    : flag('issupermod')
      ? ROLE.MODERATOR
      : plainText(text('title'));
}

async function forumsIn(tables: Tables, isClosed: boolean): Promise<BoardForum[]> {
  const rows = sortedBy(await tables.all('forums'), 'disporder');
  const byId = groupedBy(rows, 'fid');
  const groups = groupedBy(await tables.all('usergroups'), 'gid');
  const permissions = groupedBy(await tables.all('forumpermissions'), 'fid');
  const moderators = groupedBy(await tables.all('moderators'), 'fid');
  return rows.map((row) => {
    const { text, number, flag } = row;
    const line = [row, ...ancestorsOf(row, (each) => byId(each.number('pid'))[0])];
    const given = idsIn(line, 'fid').flatMap(permissions);
    // A group's rights are those of the nearest forum that names it, and the best of a member's groups wins.
    const rightsOf = ({ groupIds }: Person) =>
      groupIds.flatMap((id) => given.find((each) => each.number('gid') === id) ?? groups(id));
    const hasPassword = line.some((each) => each.text('password'));
    const isOff = line.some((each) => !each.flag('active'));
    const reads = (person: Person) =>
      !hasPassword &&
      !isOff &&
      person.groupIds.flatMap(groups).some((group) => group.flag('canview')) &&
      rightsOf(person).some(
        (each) => each.flag('canview') && !each.flag('canonlyviewownthreads'),
      ) &&
      rightsOf(person).some((each) => each.flag('canviewthreads'));
    const moderates = ({ id, groupIds }: Person) =>
      idsIn(line, 'fid')
        .flatMap(moderators)
        .some((each) => (each.flag('isgroup') ? groupIds : [id]).includes(each.number('id')));
    const isForOwnThreads = given.some((each) => each.flag('canonlyviewownthreads'));
    return {
      id: number('fid'),
      parentId: number('pid'),
      name: plainText(text('name')),
      description: `${plainText(text('description'))} ${text('linkto')}`,
      isHeading: text('type') === 'c' || (text('linkto') !== '' && number('threads') === 0),
      isPublic: !isClosed && reads(GUEST),
      closedFor: hasPassword
        ? 'it had a password'
        : isOff
          ? 'it was not active'
          : isForOwnThreads
            ? 'some could read only their own threads in it'
            : undefined,
      allows(person, ability) {
        if (ability === 'read' || !reads(person)) return reads(person);
        if (ability === 'moderate') return moderates(person);
        return (
          (ability === 'download' || flag('open')) &&
          rightsOf(person).some((each) => each.flag(COLUMNS[ability]))
        );
      },
    };
  });
}

export async function guestsMayDownload(tables: Tables): Promise<boolean> {
  return downloadsWherePublic(await forumsIn(tables, false), GUEST);
}

export async function mybbRules(board: Board): Promise<Rules> {
  const isClosed = board.config.get('forcelogin') === '1';
  const forums = await forumsIn(board, isClosed);
  const groups = sortedBy(await board.all('usergroups'), 'gid');
  const may = (id: number, column: string) =>
    !(id === GUESTS && isClosed) &&
    groups.some(({ number }) => number('gid') === id && number('canview') && number(column, 1));
  // Each lists the groups that do not see the thing, or is -1 for all.
  const hiddenFrom = ['hidesignatures', 'hidewebsite']
    .flatMap((name) => (board.config.get(name) ?? '').split(','))
    .map(Number);
  const seesSignatures = (id: number) => !hiddenFrom.includes(id) && !hiddenFrom.includes(-1);
  const seesProfiles = (id: number) => may(id, 'canviewprofiles') && seesSignatures(id);
  if (idsIn(await board.all('announcements'), 'fid').includes(ALL_FORUMS))
    forums.unshift(announcementsFor(forums));
  return {
    groups: groups.flatMap((group) => {
      const role = roleOf(group);
      // Only the team's page names a group's members.
      const isPublic = group.flag('showforumteam') && may(GUESTS, 'canview');
      return role === undefined ? [] : { id: group.number('gid'), role, isPublic };
    }),
    profileAudience: audienceOf(seesProfiles(GUESTS), seesProfiles(REGISTERED)),
    signsPosts: seesSignatures(GUESTS),
    newGroupIds: [REGISTERED],
    namedIds: new Set(
      idsIn(
        (await board.all('moderators')).filter(({ flag }) => !flag('isgroup')),
        'id',
      ),
    ),
    forums,
  };
}
