/** Every permission, with what it allows. */
export const PERMISSIONS = {
  'posts.write': 'Start threads, reply, and edit or delete their own posts',
  'posts.attach': 'Attach images and files to their posts',
  'messages.send': 'Start private conversations, and add members to them',
  'posts.report': 'Report a post to the moderators',
  'posts.moderate': 'Work the queue, and edit, remove, restore and approve anyone’s posts',
  'threads.moderate': 'Pin, lock, rename, move, split and merge threads',
  'members.invite': 'Invite people, also while registration is closed',
  'members.approve': 'Approve or decline registrations, and vouch for newcomers',
  'members.suspend': 'Suspend members and clean up after spammers',
  'members.list': 'See and export the member directory, with e-mail addresses',
  'members.edit': 'Add and edit members, and set their roles and passwords',
  'members.delete': 'Delete members',
  'roles.manage': 'Create, edit and delete roles',
  'categories.manage': 'Manage categories and who may use them, and read them all',
  'settings.manage': 'Change the forum’s settings',
  'audit.read': 'Read the audit log',
  'backups.download': 'Download backups, which hold everything that the forum knows',
} as const;

export type Permission = keyof typeof PERMISSIONS;

export const ALL_PERMISSIONS = Object.keys(PERMISSIONS) as Permission[];

/** What a category moderator holds, in their categories alone. */
export const IN_CATEGORIES = ['posts.moderate', 'threads.moderate'] as const;

export type CategoryPermission = (typeof IN_CATEGORIES)[number];

/** Any one of these opens the moderation pages. */
export const MODERATING: Permission[] = ['posts.moderate', 'members.approve', 'members.suspend'];

/** Any one of these opens the administration pages. */
export const ADMINISTERING: Permission[] = [
  'members.list',
  'members.edit',
  'members.delete',
  'roles.manage',
  'categories.manage',
  'settings.manage',
  'audit.read',
  'backups.download',
];

/** Any one of these opens a member's record, with the staff's notes. */
export const KEEPING_NOTES: Permission[] = [...MODERATING, 'members.edit'];

/** Any one of these makes a member one of the staff. */
export const OF_STAFF = [...MODERATING, ...ADMINISTERING];

/** What a role can be granted in a category. */
export const ABILITIES = ['read', 'reply', 'start'] as const;

export type Ability = (typeof ABILITIES)[number];

/** The built-in roles have fixed ids. */
export const ROLE = { USER: 1, MODERATOR: 2, ADMIN: 3 } as const;
