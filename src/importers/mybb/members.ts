import { FURTHER_NOTICE } from '../../access/standing.js';
import { cleanLine } from '../../content/text.js';
import { addressIn } from '../boards/members.js';
import type { Board, BoardMember } from '../boards/software.js';
import { groupedBy, idsIn, type Fields } from '../boards/tables.js';
import { NOT_ACTIVATED, REGISTERED } from './access.js';
import { mybbWords, withEntities } from './markdown.js';

/** With the DVZ Hash plugin, a hash can also be plain bcrypt or Argon2. */
function passwordOf({ text }: Fields): string {
  const isMybb = /^(mybb|$)/.test(text('password_algorithm'));
  return text('password') && isMybb
    ? `{mybb}${text('password')}$${text('salt')}`
    : text('password');
}

export async function* mybbMembers(board: Board): AsyncGenerator<BoardMember> {
  const bans = groupedBy(await board.all('banned'), 'uid');
  const bannedIds = idsIn(
    (await board.all('usergroups')).filter(({ flag }) => flag('isbannedgroup')),
    'gid',
  );
  for await (const users of board.pages('users', 'uid'))
    for (const user of users) {
      const { text, number, numbers, flag, time, optionalTime } = user;
      const [ban] = bans(number('uid'));
      const isBanned = ban !== undefined || bannedIds.includes(number('usergroup'));
      const end = ban?.optionalTime('lifted');
      // A ban puts a member in another group until it ends.
      const groupIds = !isBanned
        ? [number('usergroup'), ...numbers('additionalgroups')]
        : ban && end
          ? [ban.number('oldgroup'), ...ban.numbers('oldadditionalgroups')]
          : [REGISTERED];
      const isNotActivated = groupIds[0] === NOT_ACTIVATED;
      yield {
        id: number('uid'),
        groupIds,
        displayName: withEntities(text('username')),
        username: withEntities(text('username')),
        email: addressIn(text('email')),
        isUnconfirmed: isNotActivated,
        password: passwordOf(user),
        bio: mybbWords(text('signature')),
        website: text('website'),
        createdAt: time('regdate'),
        standing: {
          disabled: isNotActivated,
          ...(isBanned && {
            suspendedUntil: end ?? FURTHER_NOTICE,
            suspensionReason: cleanLine(ban?.text('reason') ?? '') || 'Banned',
          }),
          silencedUntil: flag('suspendposting')
            ? (optionalTime('suspensiontime') ?? FURTHER_NOTICE)
            : undefined,
        },
      };
    }
}
