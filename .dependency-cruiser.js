// Imports point down this list. docs/architecture.md says what each part is for.

const LAYERS = [
  'cli.ts',
  'commands/',
  'server.ts',
  'app.ts',
  'forum.ts',
  'static-site/',
  'mail/incoming/',
  'webhooks/',
  'routes/',
  'controllers/',
  'auth/',
  'web/',
  'importers/',
  'models/health/',
  'models/backups/',
  'models/sweeping.ts',
  'models/job-runner.ts',
  'models/statistics.ts',
  'models/overloads.ts',
  'models/setup/',
  'models/settings/',
  'models/webhooks/',
  'models/notifications/',
  'models/moderation/',
  'models/accounts/',
  'models/tables/',
  'mail/digests/',
  'models/invitations/',
  'models/profile-fields/',
  'models/feeds/',
  'models/search/',
  'models/drafts/',
  'models/conversations/',
  'models/posts/',
  'models/polls/',
  'models/spam/',
  'models/categories/',
  'models/following/',
  'models/likes.ts',
  'models/participants/',
  'models/threads/',
  'models/attachments/',
  'models/search-index/',
  'models/roles/',
  'models/passwords/',
  'models/logins/',
  'models/members/',
  'mail/outbox/',
  'models/jobs.ts',
  'models/audit/',
  'models/events/',
  'models/site/',
  'models/paging/',
  'models/forms/',
  'models/rate-limits.ts',
  'models/versions.ts',
  'models/background.ts',
  'models/forum.ts',
  'models/listeners.ts',
  'access/',
  'mail/text/',
  'content/',
  'mail/transport/',
  'db/',
  'config/',
  'i18n/',
  'base/',
];

const anyOf = (parts) => `^src/(${parts.join('|').replaceAll('.', '\\.')})`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

/** What importers say of themselves is data, which any layer may read. It loads their code on first use. */
const IMPORTER_LIST = '^src/importers/list\\.ts$';
const REGISTRATIONS = '^src/importers/.*registration\\.ts$';

const onlyDownwards = (parts) =>
  parts
    .slice(1)
    .map((part, at) =>
      forbid(
        'imports-point-down',
        { path: anyOf([part]) },
        { path: anyOf(parts.slice(0, at + 1)), pathNot: IMPORTER_LIST },
      ),
    );

export default {
  forbidden: [
    forbid('no-cycles', {}, { circular: true, viaOnly: { pathNot: REGISTRATIONS } }),
    ...onlyDownwards(LAYERS),
    forbid('not-in-a-layer', {}, { path: '^src/', pathNot: anyOf(LAYERS) }),
    forbid(
      'express-stays-in-the-web-layers',
      { path: anyOf(LAYERS.slice(LAYERS.indexOf('importers/'))), pathNot: 'workarounds' },
      { path: 'node_modules/(@types/)?express/' },
    ),
    forbid(
      'the-writer-knows-no-source',
      { path: '^src/importers/writer/' },
      { path: '^src/importers/', pathNot: ['^src/importers/writer/', IMPORTER_LIST] },
    ),
    forbid(
      'registrations-load-no-code',
      { path: [REGISTRATIONS, IMPORTER_LIST] },
      { pathNot: REGISTRATIONS, dependencyTypesNot: ['dynamic-import', 'type-only'] },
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
