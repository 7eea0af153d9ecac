import { existsSync, statfsSync } from 'node:fs';
import { env } from 'node:process';
import { defineConfig } from 'vitest/config';

// The tests' databases are thrown away, and cost less in memory.
const { bavail = 0, bsize = 0 } = existsSync('/dev/shm') ? statfsSync('/dev/shm') : {};
if (bavail * bsize > 4e9) env.TMPDIR ??= '/dev/shm';

const features = {
  include: ['test/**/*.test.ts'],
  exclude: ['test/browser/**', 'test/corpus/**', 'test/system/**'],
  // The commands that these run end before optimising them, or keeping their heap small, has paid.
  provide: {
    nodeFlags: [
      '--no-opt',
      '--liftoff-only',
      '--wasm-lazy-validation',
      '--single-threaded-gc',
      '--min-semi-space-size=32',
    ],
  },
};
/** The kind of database makes no difference to these. */
const onSqliteOnly = [
  'test/auth/{github,providers,sso-addresses,sso-secret}.test.ts',
  'test/base/{encodings,native-modules}.test.ts',
  'test/content/{direction,fuzzing,links,markdown}.test.ts',
  'test/controllers/api/contract.test.ts',
  'test/i18n/{catalogues,languages}.test.ts',
  'test/importers/{bbcode,dumps,emphasis}.test.ts',
  'test/mail/{greeting,reply-text}.test.ts',
  'test/web/cookies.test.ts',
];
/** The programs that these start need the cores too. */
const withPrograms = (folder) => ({
  include: [`test/${folder}/*.test.ts`],
  maxWorkers: 2,
  sequence: { groupOrder: 1 },
});
const project = (name, test) => ({
  test: {
    name,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Each test has its own forum and database, so files can share their loaded modules.
    isolate: false,
    // Most of what a test makes is garbage by its end, and is then never copied.
    execArgv: ['--min-semi-space-size=64', '--max-semi-space-size=64'],
    ...test,
  },
});

export default defineConfig({
  test: {
    // For two cores: the third fills the time that the others spend waiting.
    maxWorkers: 3,
    onConsoleLog: (line) => !line.includes('oidc-provider WARNING'),
    projects: [
      project('sqlite', features),
      project('postgres', {
        ...features,
        exclude: [...features.exclude, ...onSqliteOnly],
        globalSetup: 'test/support/postgres.ts',
      }),
      project('browser', { ...withPrograms('browser'), testTimeout: 900_000 }),
      project('system', withPrograms('system')),
      project('corpus', withPrograms('corpus')),
    ],
  },
});
