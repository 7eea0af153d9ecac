// Imports point down these lists. docs/architecture.md says what each part is for.

const LAYERS = [
  'cli\\.ts',
  'commands/',
  'server\\.ts',
  'app\\.ts',
  'forum\\.ts',
  'static-site/',
  'incoming/',
  'webhooks/',
  'routes/',
  'controllers/',
  'auth/',
  'web/',
  'importers/',
  'models/',
  'access/',
  'content/',
  'mail/',
  'db/',
  'config/',
  'i18n/',
  'base/',
];

const SUBJECTS = [
  'health',
  'backups',
  'imports',
  'administration',
  'webhooks',
  'notifications',
  'moderation',
  'accounts',
  'digests',
  'invitations',
  'profile-fields',
  'feeds',
  'search',
  'drafts',
  'conversations',
  'posts',
  'polls',
  'spam',
  'categories',
  'following',
  'participants',
  'threads',
  'attachments',
  'search-index',
  'roles',
  'passwords',
  'logins',
  'members',
  'outbox',
  'audit',
  'events',
  'site',
  'core',
].map((subject) => `models/${subject}/`);

const anyOf = (parts) => `^src/(${parts.join('|')})`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const onlyDownwards = (parts) =>
  parts
    .slice(1)
    .map((part, at) =>
      forbid(
        'imports-point-down',
        { path: anyOf([part]) },
        { path: anyOf(parts.slice(0, at + 1)) },
      ),
    );

export default {
  forbidden: [
    forbid('no-cycles', {}, { circular: true }),
    ...onlyDownwards(LAYERS),
    ...onlyDownwards(SUBJECTS),
    forbid('not-in-a-layer', {}, { path: '^src/', pathNot: anyOf(LAYERS) }),
    forbid('not-in-a-subject', {}, { path: '^src/models/', pathNot: anyOf(SUBJECTS) }),
    forbid(
      'express-stays-in-the-web-layers',
      { path: anyOf(LAYERS.slice(LAYERS.indexOf('importers/'))) },
      { path: 'node_modules/(@types/)?express/' },
    ),
    forbid(
      'actions-know-no-listener',
      { path: '^src/models/', pathNot: '^src/models/notifications/' },
      { path: '^src/models/notifications/' },
    ),
  ],
  options: {
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    doNotFollow: { path: 'node_modules|src/db/generated' },
  },
};
