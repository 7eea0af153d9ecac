// The forum's settings, roles and categories, and its queues and logs.

import { IMPORT_KINDS } from '../members/import-kinds.js';
import { inIdOrder } from '../paging/pages.js';
import { selecting, type Declarations, type Exporting } from './declaration.js';

const ENTRIES_AT_ONCE = 500;

/** The address is theirs only where they acted themselves. */
async function* ownAuditEntries({ db, viewer, memberId }: Exporting): AsyncGenerator<object[]> {
  for await (const entries of inIdOrder(ENTRIES_AT_ONCE, ({ where, ...batch }) =>
    db.auditEntry.findMany({
      ...batch,
      where: { ...where, memberId, action: { not: { startsWith: 'note.' } } },
      select: selecting('id', 'action', 'createdAt', 'actorHandle', 'address'),
    }),
  ))
    yield entries.map(({ action, createdAt, actorHandle, address }) => ({
      action,
      createdAt,
      address: actorHandle === viewer.member?.handle ? address : undefined,
    }));
}

export const SITE_TABLES = {
  Site: {
    backup: true,
    versions: [{ kind: 'site', except: ['rendering', 'indexing', 'stemming'] }],
  },
  SiteText: { backup: true, versions: ['site'] },
  Rewording: { backup: true, versions: ['site'] },
  Logo: { backup: true, versions: [] },
  ProfileField: { backup: true, versions: ['site'] },
  Role: { backup: true, versions: ['site'] },
  RolePermission: { backup: true, versions: ['site'] },
  GroupRole: { backup: true, versions: [] },
  Category: {
    backup: true,
    versions: ['list', { kind: 'site', except: ['threadCount', 'postCount'] }],
  },
  CategoryAncestor: { backup: true, versions: [] },
  CategoryGrant: { backup: true, versions: ['site'] },
  CategoryModerator: { backup: true, versions: ['site'], export: { moderated: ['categoryId'] } },

  Version: { backup: false, versions: [] },
  DailyBackup: { backup: false, versions: [] },
  Overload: { backup: false, versions: [] },
  SentForm: { backup: false, versions: [] },
  Failure: { backup: true, versions: [] },
  RateLimit: { backup: true, versions: [] },
  Outbox: { backup: true, versions: [] },
  Webhook: { backup: true, versions: [] },
  WebhookDelivery: { backup: true, versions: [] },
  Event: { backup: true, versions: [], export: false, deletion: 'stays', move: 'stays' },
  Job: {
    backup: true,
    versions: [
      { kind: 'site', on: ['insert', 'delete'], where: ({ hides }) => `${hides} <> '{}'` },
    ],
    export: false,
    deletion: 'stays',
  },
  EventCursor: { backup: true, versions: [] },
  AuditEntry: {
    backup: true,
    versions: [],
    export: (exporting) => Promise.resolve({ events: ownAuditEntries(exporting) }),
    deletion: 'stays',
    move: 'stays',
  },
  Imported: {
    backup: true,
    versions: [],
    deletion: (tx, targetId) =>
      tx.imported.deleteMany({ where: { kind: { in: IMPORT_KINDS.nameInLinks }, targetId } }),
  },
} satisfies Partial<Declarations>;
