import { mkdtempSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeAtExit } from '../../base/files.js';
import { nameSettingInError } from '../../base/errors.js';
import type { Forum } from '../../models/forum.js';
import type { Progress, Tally } from '../writer/run.js';
import {
  checkFile,
  checkOptions,
  importFrom,
  READING_SHARE,
  type BoardOptions,
} from '../boards/import.js';
import { wantedBy } from '../boards/programs.js';
import type { BoardSettings, Software } from '../boards/software.js';
import { firstOf, settingsOf, type Tables } from '../boards/tables.js';
import { readUnpacked } from '../dumps/unpacking.js';
import { discourseRules } from './access.js';
import { openBackup } from './backup.js';
import { discourseAttachments, discourseAvatars } from './files.js';
import { discourseMembers } from './members.js';
import { discoursePosts } from './posts.js';
import { discourseRedirects } from './redirects.js';

/** Only the settings that were changed are there. */
async function settings(tables: Tables): Promise<BoardSettings> {
  const config = await settingsOf(tables, 'site_settings', 'name', 'value');
  const metadata = await settingsOf(tables, 'backup_metadata', 'name', 'value');
  const isOn = (name: string) => config.get(name) === 't';
  const isClosed = isOn('invite_only') || config.get('allow_new_registrations') === 'f';
  return {
    origin: (await firstOf(tables, 'categories', 'id'))?.text('created_at') ?? '',
    config,
    address: [
      metadata.get('base_url'),
      config.get('force_hostname'),
      config.get('vapid_base_url'),
    ].find(Boolean),
    postsPerPage: 20,
    restrictions: {
      membersOnly: isOn('login_required'),
      guestDownloads: !isOn('prevent_anons_from_downloading_files'),
      registration: isClosed ? 'closed' : isOn('must_approve_users') ? 'approved' : 'open',
    },
  };
}

/** Keys and second factors are in other tables, which are never read. */
const discourse: Software = {
  id: 'discourse',
  name: 'Discourse',
  required: 'category_groups categories site_settings groups group_users users topics posts'.split(
    ' ',
  ),
  optional:
    `backup_metadata user_emails user_passwords user_profiles user_options category_moderation_groups topic_allowed_users
    topic_allowed_groups uploads polls poll_options poll_votes post_actions tags topic_tags tag_group_memberships
    tag_group_permissions permalinks topic_custom_fields post_custom_fields discourse_solved_solved_topics
    discourse_solved_topic_answers`.split(/\s+/),
  counted: ['users', 'posts'],
  settings,
  rules: discourseRules,
  members: discourseMembers,
  posts: [discoursePosts],
  redirects: discourseRedirects,
  attachments: discourseAttachments,
  avatars: discourseAvatars,
};

export async function importDiscourse(
  forum: Forum,
  backup: string,
  options: BoardOptions,
  progress: Progress,
): Promise<Tally> {
  checkOptions(options);
  checkFile(backup);
  const folder = mkdtempSync(join(tmpdir(), 'stoa-uploads-'));
  removeAtExit(folder);
  const source = await readUnpacked(backup, (fraction) => progress(fraction * READING_SHARE))
    .then((bytes) => openBackup(bytes, folder, wantedBy(discourse)))
    .catch(nameSettingInError(`Cannot read ${backup}`));
  try {
    const files = options.files ?? (readdirSync(folder).length > 0 ? folder : undefined);
    return await importFrom(
      discourse,
      forum,
      source,
      { ...options, files, public: options.public ?? false },
      progress,
    );
  } finally {
    await source.close();
  }
}
