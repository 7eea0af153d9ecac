import { ROLE } from '../../access/permissions.js';
import { FURTHER_NOTICE, type Standing } from '../../access/standing.js';
import { cleanLine } from '../../content/text.js';
import { leaveOut } from '../writer/run.js';
import { addressIn, matchesAddress } from '../boards/members.js';
import type { Board, BoardMember, Rules } from '../boards/software.js';
import { idsIn, type Fields } from '../boards/tables.js';
import { unescaped } from '../entities.js';
import { phpbbWords } from './markdown.js';

const INACTIVE = 1;
const IGNORED = 2;
const FOUNDER = 3;

function banOf(bans: Fields[], user: Fields): Partial<Standing> {
  const own = bans.filter(
    ({ text, number }) =>
      number('ban_userid') === user.number('user_id') ||
      matchesAddress(text('ban_email'), user.text('user_email')),
  );
  const [ban] = own.sort(
    (a, b) => (b.number('ban_end') || 2 ** 40) - (a.number('ban_end') || 2 ** 40),
  );
  if (!ban || own.some(({ number }) => number('ban_exclude'))) return {};
  // `ban_reason` is the moderators' own note.
  return {
    suspendedUntil: ban.number('ban_end') ? ban.time('ban_end') : FURTHER_NOTICE,
    suspensionReason: cleanLine(unescaped(ban.text('ban_give_reason'))) || 'Banned',
  };
}

function passwordOf({ text, number }: Fields): string {
  const salt = text('user_passwd_salt') && `$${text('user_passwd_salt')}`;
  const hash = (number('user_pass_convert') ? '$CP$' : '') + text('user_password');
  return text('user_password') && `{phpbb}${hash}${/^\$CP\$[\da-f]{32}$/.test(hash) ? salt : ''}`;
}

export async function* phpbbMembers(
  board: Board,
  { newGroupIds }: Rules,
): AsyncGenerator<BoardMember> {
  // A database that lists nobody as registered does not mean that nobody is.
  const registered = await board.related('user_group', 'group_id', newGroupIds, 1);
  const implied = newGroupIds.filter((id) => registered(id).length === 0);
  // Such a group's permissions are not its leaders'.
  const skipping = (await board.all('groups')).filter(({ flag }) => flag('group_skip_auth'));
  const counts = ({ flag, number }: Fields) =>
    !flag('user_pending') &&
    !(flag('group_leader') && idsIn(skipping, 'group_id').includes(number('group_id')));
  const hasSignatures = board.config.get('allow_sig') !== '0';
  const bans = (await board.all('banlist')).filter(
    ({ optionalTime }) => (optionalTime('ban_end') ?? FURTHER_NOTICE) > board.run.forum.now(),
  );
  leaveOut(
    board.run,
    'bans of network addresses',
    bans.filter(({ text }) => text('ban_ip')).length,
  );
  for await (const users of board.pages('users', 'user_id')) {
    const groupsOf = await board.related('user_group', 'user_id', idsIn(users, 'user_id'));
    for (const user of users) {
      const { text, number, time } = user;
      if (number('user_type') === IGNORED) {
        leaveOut(board.run, 'bots and the guest account');
        continue;
      }
      const groups = groupsOf(number('user_id')).filter(counts);
      yield {
        id: number('user_id'),
        groupIds: [...implied, ...idsIn(groups, 'group_id')],
        displayName: unescaped(text('username')),
        username: unescaped(text('username')),
        email: addressIn(unescaped(text('user_email'))),
        password: passwordOf(user),
        bio: hasSignatures ? phpbbWords(text('user_sig'), text('user_sig_bbcode_uid')) : '',
        website: unescaped(text('user_website')),
        createdAt: time('user_regdate'),
        roles: number('user_type') === FOUNDER ? [ROLE.ADMIN] : [],
        standing: {
          disabled: number('user_type') === INACTIVE,
          ...banOf(bans, user),
        },
      };
    }
  }
}
