import { downloadsFor } from '../boards/access.js';
import { boardImporter } from '../boards/import.js';
import type { BoardSettings } from '../boards/software.js';
import { settingsOf, type Tables } from '../boards/tables.js';
import { guestsMayDownload, phpbbRules } from './access.js';
import { phpbbAttachments, phpbbAvatars } from './files.js';
import { phpbbMembers } from './members.js';
import { phpbbMessages } from './messages.js';
import { phpbbPosts, phpbbShadows } from './posts.js';

const REGISTRATION = { 2: 'approved', 3: 'closed' } as const;

async function settings(tables: Tables): Promise<BoardSettings> {
  const config = await settingsOf(tables, 'config', 'config_name', 'config_value');
  const version = config.get('version') ?? 'unknown';
  if (!/^3\.[0-3]\./.test(version))
    throw new Error(`This board is version ${version}; phpBB 3.0 to 3.3 can be imported`);
  const host = config.get('server_name');
  return {
    origin: config.get('board_startdate') ?? '',
    config,
    address: host && host + (config.get('script_path') ?? ''),
    postsPerPage: Number(config.get('posts_per_page')) || 10,
    isSwitchedOff: config.get('board_disable') === '1',
    restrictions: {
      ...downloadsFor(await guestsMayDownload(tables)),
      registration: REGISTRATION[config.get('require_activation') as '2' | '3'],
    },
  };
}

export const importPhpbb = boardImporter({
  id: 'phpbb',
  name: 'phpBB',
  defaultPrefix: 'phpbb_',
  required:
    'acl_options acl_groups acl_users acl_roles_data config groups users user_group banlist forums topics posts'.split(
      ' ',
    ),
  optional: ['poll_options', 'poll_votes', 'privmsgs', 'privmsgs_to', 'attachments'],
  counted: ['users', 'posts', 'privmsgs', 'attachments'],
  settings,
  rules: phpbbRules,
  members: phpbbMembers,
  posts: [phpbbPosts, phpbbMessages],
  redirects: phpbbShadows,
  attachments: phpbbAttachments,
  avatars: phpbbAvatars,
});
