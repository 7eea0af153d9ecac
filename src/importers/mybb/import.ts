import { downloadsFor } from '../boards/access.js';
import { boardImporter } from '../boards/import.js';
import type { BoardSettings } from '../boards/software.js';
import { firstOf, settingsOf, type Tables } from '../boards/tables.js';
import { guestsMayDownload, mybbRules } from './access.js';
import { mybbAttachments, mybbAvatars } from './files.js';
import { mybbMembers } from './members.js';
import { mybbAnnouncements, mybbMessages, mybbPosts } from './posts.js';
import { mybbRedirects } from './redirects.js';

async function settings(tables: Tables): Promise<BoardSettings> {
  const config = await settingsOf(tables, 'settings', 'name', 'value');
  const needsApproval = /^(admin|both)$/.test(config.get('regtype') ?? '');
  return {
    origin: (await firstOf(tables, 'users', 'uid'))?.text('regdate') ?? '',
    config,
    address: config.get('bburl'),
    postsPerPage: Number(config.get('postsperpage')) || 20,
    isSwitchedOff: config.get('boardclosed') === '1',
    restrictions: {
      membersOnly: config.get('forcelogin') === '1',
      ...downloadsFor(await guestsMayDownload(tables)),
      registration:
        config.get('disableregs') === '1' ? 'closed' : needsApproval ? 'approved' : 'open',
    },
  };
}

export const importMybb = boardImporter({
  id: 'mybb',
  name: 'MyBB',
  required: 'forumpermissions forums settings usergroups users banned threads posts'.split(' '),
  optional:
    'moderators polls pollvotes privatemessages attachments announcements threadprefixes google_seo'.split(
      ' ',
    ),
  counted: ['users', 'posts', 'privatemessages', 'attachments'],
  settings,
  rules: mybbRules,
  members: mybbMembers,
  posts: [mybbPosts, mybbAnnouncements, mybbMessages],
  redirects: mybbRedirects,
  attachments: mybbAttachments,
  avatars: mybbAvatars,
});
