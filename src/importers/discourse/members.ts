import { fold } from '../../content/text.js';
import { addressIn } from '../boards/members.js';
import type { Board, BoardMember } from '../boards/software.js';
import { idsIn, type Fields } from '../boards/tables.js';
import { ADMINS, ALL_MEMBERS, MODERATORS, STAFF } from './access.js';

const ROUNDS_OF_OLD = '64000';

/** Hashes moved to a table of their own, which for some releases was there but empty. */
function passwordOf(user: Fields, moved: Fields[]): string | undefined {
  const current = moved.find(({ text }) => !text('password_expired_at'));
  const { text } = current ?? user;
  const rounds = /i=(\d+)/.exec(text('password_algorithm'))?.[1] ?? ROUNDS_OF_OLD;
  const hash = text('password_hash');
  const hasExpired = !current && moved.some((each) => each.text('password_hash') === hash);
  return hash && !hasExpired
    ? `{discourse}${rounds}$${hash}$${text(current ? 'password_salt' : 'salt')}`
    : undefined;
}

const hidesProfile = ({ flag }: Fields): boolean =>
  flag('hide_profile') || flag('hide_profile_and_presence');

export async function* discourseMembers(board: Board): AsyncGenerator<BoardMember> {
  const { config, key } = board;
  const now = board.run.forum.now();
  for await (const users of board.pages('users', 'id')) {
    const of = (table: string) => board.related(table, 'user_id', idsIn(users, 'id'));
    const [groups, emails] = [await of('group_users'), await of('user_emails')];
    const [passwords, profiles] = [await of('user_passwords'), await of('user_profiles')];
    const options = await of('user_options');
    for (const user of users) {
      const { text, number, flag, time } = user;
      const [id, username] = [number('id'), text('username')];
      const common = {
        id,
        handle: username,
        displayName: (config.get('enable_names') !== 'f' && text('name').trim()) || username,
        aliases: [key('named-user', fold(username))],
        createdAt: time('created_at'),
      };
      // The system and its bots are administrators there. Here they only sign their posts.
      if (id < 0) {
        yield { ...common, groupIds: ALL_MEMBERS };
        continue;
      }
      const staff = [
        ...(flag('admin') ? [ADMINS, STAFF] : []),
        ...(flag('moderator') ? [MODERATORS, STAFF] : []),
      ];
      const isUnapproved =
        config.get('must_approve_users') === 't' && !flag('approved') && staff.length === 0;
      const [profile] = profiles(id);
      yield {
        ...common,
        groupIds: [
          ...ALL_MEMBERS,
          ...staff,
          ...idsIn(groups(id), 'group_id').filter((groupId) => groupId > STAFF),
        ],
        username,
        email: addressIn((emails(id).find((each) => each.flag('primary')) ?? user).text('email')),
        // A staged account is someone who has only written by mail.
        isUnconfirmed: flag('staged') || !flag('active'),
        password: passwordOf(user, passwords(id)),
        bio: profile?.text('bio_raw'),
        website: profile?.text('website'),
        ...(options(id).some(hidesProfile) && { profileAudience: 'staff' }),
        standing: {
          disabled: isUnapproved || (!flag('active') && !flag('staged')),
          ...(time('suspended_till') > now && {
            suspendedUntil: time('suspended_till'),
            suspensionReason: 'Suspended',
          }),
          ...(time('silenced_till') > now && {
            silencedUntil: time('silenced_till'),
            silenceReason: 'Silenced',
          }),
        },
      };
    }
  }
}
