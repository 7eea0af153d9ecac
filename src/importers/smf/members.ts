import { FURTHER_NOTICE } from '../../access/standing.js';
import { cleanLine, fold } from '../../content/text.js';
import { leaveOut } from '../writer/run.js';
import { addressIn, matchesAddress } from '../boards/members.js';
import type { Board, BoardMember } from '../boards/software.js';
import { groupedBy, idsIn, type Fields } from '../boards/tables.js';
import { withoutDoubleEncoding } from '../dumps/charsets.js';
import { unescaped } from '../entities.js';
import { smfWords } from './markdown.js';

const [ACTIVE, CHANGED_ADDRESS] = [1, 2];
const AWAITS_MAIL = [0, CHANGED_ADDRESS];
/** What a ban adds to `is_activated`. */
const BANNED = 10;

const endOf = ({ optionalTime }: Fields): Date => optionalTime('expire_time') ?? FURTHER_NOTICE;
const reasonOf = ({ text }: Fields): string => cleanLine(unescaped(text('reason'))) || 'Banned';

function standingOf(bans: Fields[]): BoardMember['standing'] {
  const longest = bans.toSorted((a, b) => endOf(b).getTime() - endOf(a).getTime());
  const fullBan = longest.find(({ flag }) => flag('cannot_access') || flag('cannot_login'));
  const silence = longest.find(({ flag }) => flag('cannot_post'));
  return {
    ...(fullBan && { suspendedUntil: endOf(fullBan), suspensionReason: reasonOf(fullBan) }),
    ...(silence && { silencedUntil: endOf(silence), silenceReason: reasonOf(silence) }),
  };
}

export async function* smfMembers(board: Board): AsyncGenerator<BoardMember> {
  const current = (await board.all('ban_groups')).filter(
    (ban) => endOf(ban) > board.run.forum.now(),
  );
  const bans = groupedBy(current, 'id_ban_group');
  const items = (await board.all('ban_items')).filter(
    ({ number }) => bans(number('id_ban_group')).length > 0,
  );
  const byMember = groupedBy(items, 'id_member');
  const byAddress = items.filter(({ text }) => text('email_address'));
  const others = items.filter(({ text, number }) => !number('id_member') && !text('email_address'));
  leaveOut(board.run, 'bans of network addresses', others.length);
  const hasSignatures = !board.config.get('signature_settings')?.startsWith('0');
  const hasWebsites = !board.config.get('disabled_profile_fields')?.includes('website');
  for await (const members of board.pages('members', 'id_member'))
    for (const { text, number, numbers, time } of members) {
      const [id, state] = [number('id_member'), number('is_activated') % BANNED];
      const [name, shown] = [unescaped(text('member_name')), unescaped(text('real_name'))];
      const matching = byAddress.filter((item) =>
        matchesAddress(item.text('email_address').replaceAll('%', '*'), text('email_address')),
      );
      yield {
        id,
        groupIds: [
          number('id_group'),
          number('id_post_group'),
          ...numbers('additional_groups'),
        ].filter((groupId, at) => groupId || at === 0),
        aliases: [name, shown].map((each) => board.key('named-user', fold(each))),
        displayName: shown || name,
        username: name,
        email: addressIn(unescaped(text('email_address'))),
        isUnconfirmed: AWAITS_MAIL.includes(state),
        // The hash covers the name as it was stored, escaped.
        password:
          text('passwd') && `{smf}${text('passwd')}$${withoutDoubleEncoding(text('member_name'))}`,
        bio: hasSignatures ? smfWords(text('signature')) : '',
        website: hasWebsites ? unescaped(text('website_url')) : '',
        createdAt: time('date_registered'),
        standing: {
          disabled: state !== ACTIVE && state !== CHANGED_ADDRESS,
          ...standingOf(idsIn([...byMember(id), ...matching], 'id_ban_group').flatMap(bans)),
        },
      };
    }
}
