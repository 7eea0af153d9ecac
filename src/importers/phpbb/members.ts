import { ROLE } from '../../access/permissions.js';
import { FURTHER_NOTICE, type Standing } from '../../access/standing.js';
import { SECOND } from '../../base/time.js';
import { cleanLine } from '../../content/text.js';
import { email } from '../../models/core/fields.js';
import type { SourceMember } from '../../models/imports/members.js';
import { leaveOut } from '../../models/imports/run.js';
import type { Access } from './access.js';
import { pagesOf, related, userKey, type Board, type Fields } from './board.js';
import { unescaped } from './markup.js';

const INACTIVE = 1;
const IGNORED = 2;
const FOUNDER = 3;

function matchesAddress(pattern: string, address: string): boolean {
  return (
    pattern !== '' &&
    new RegExp(
      `^${pattern
        .split('*')
        .map((part) => part.replace(/\W/g, '\\$&'))
        .join('.*')}$`,
      'i',
    ).test(address)
  );
}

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
    lockedUntil: ban.number('ban_end') ? ban.time('ban_end') : FURTHER_NOTICE,
    lockReason: cleanLine(unescaped(ban.text('ban_give_reason'))) || 'Banned',
  };
}

function passwordOf({ text, number }: Fields): string {
  const salt = text('user_passwd_salt') && `$${text('user_passwd_salt')}`;
  const hash = (number('user_pass_convert') ? '$CP$' : '') + text('user_password');
  return text('user_password') && `{phpbb}${hash}${/^\$CP\$[\da-f]{32}$/.test(hash) ? salt : ''}`;
}

export async function* phpbbMembers(
  board: Board,
  { roleIds }: Access,
): AsyncGenerator<SourceMember> {
  const now = Math.floor(board.run.forum.now().getTime() / SECOND);
  const bans = await board.all(`SELECT * FROM {banlist} WHERE ban_end = 0 OR ban_end > ${now}`);
  leaveOut(
    board.run,
    'bans of network addresses',
    bans.filter(({ text }) => text('ban_ip')).length,
  );
  for await (const users of pagesOf(board, 'users', 'user_id')) {
    const groupsOf = await related(
      board,
      'SELECT * FROM {user_group} WHERE user_pending = 0 AND',
      'user_id',
      users.map(({ number }) => number('user_id')),
    );
    for (const user of users) {
      const { text, number, time } = user;
      board.advance();
      if (number('user_type') === IGNORED) {
        leaveOut(board.run, 'bots and the guest account');
        continue;
      }
      const roles = groupsOf(number('user_id')).flatMap(
        (group) => roleIds.get(group.number('group_id')) ?? [],
      );
      yield {
        key: userKey(number('user_id')),
        displayName: unescaped(text('username')),
        username: unescaped(text('username')),
        email: email.safeParse(unescaped(text('user_email'))).data,
        password: passwordOf(user),
        createdAt: time('user_regdate'),
        roles: number('user_type') === FOUNDER ? [...roles, ROLE.ADMIN] : roles,
        standing: {
          // Until a post of theirs arrives. Old boards are full of spammers' idle accounts.
          newcomerUntil: FURTHER_NOTICE,
          disabled: number('user_type') === INACTIVE,
          ...banOf(bans, user),
        },
      };
    }
  }
}
