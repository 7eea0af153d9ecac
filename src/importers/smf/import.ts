import { downloadsFor } from '../boards/access.js';
import { boardImporter } from '../boards/import.js';
import type { BoardSettings } from '../boards/software.js';
import { firstOf, settingsOf, type Tables } from '../boards/tables.js';
import { guestsMayDownload, isClosedToGuests, smfRules } from './access.js';
import { smfAttachments, smfAvatars } from './files.js';
import { smfMembers } from './members.js';
import { smfMessages, smfPosts, smfRedirects } from './posts.js';

const REGISTRATION = { 2: 'approved', 3: 'closed' } as const;

/** The board's own address is in a file, but its folders' addresses are settings. */
function addressIn(config: Map<string, string>): string | undefined {
  return ['smileys_url', 'avatar_url', 'custom_avatar_url']
    .map((name) => /^(https?:\/\/.+)\/[^/]+\/?$/.exec(config.get(name) ?? '')?.[1])
    .find(Boolean);
}

async function settings(tables: Tables): Promise<BoardSettings> {
  const config = await settingsOf(tables, 'settings', 'variable', 'value');
  const version = config.get('smfVersion') ?? 'unknown';
  if (!/^2\.[01]/.test(version))
    throw new Error(`This board is version ${version}; SMF 2.0 and 2.1 can be imported`);
  return {
    origin: (await firstOf(tables, 'members', 'id_member'))?.text('date_registered') ?? '',
    config,
    address: addressIn(config),
    postsPerPage: Number(config.get('defaultMaxMessages')) || 15,
    restrictions: {
      membersOnly: isClosedToGuests(config),
      ...downloadsFor(await guestsMayDownload(tables, config)),
      registration: REGISTRATION[config.get('registration_method') as '2' | '3'],
    },
  };
}

export const importSmf = boardImporter({
  id: 'smf',
  name: 'SMF',
  required:
    'board_permissions boards categories settings membergroups members ban_groups ban_items topics messages'.split(
      ' ',
    ),
  optional:
    'permissions board_permissions_view moderators moderator_groups polls poll_choices log_polls personal_messages pm_recipients attachments user_likes'.split(
      ' ',
    ),
  counted: ['members', 'messages', 'personal_messages', 'attachments'],
  settings,
  rules: smfRules,
  members: smfMembers,
  posts: [smfPosts, smfMessages],
  redirects: smfRedirects,
  attachments: smfAttachments,
  avatars: smfAvatars,
});
