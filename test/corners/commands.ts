// Every command that `stoa --help` leads to, run beside the server.

import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { serve } from '../../scripts/bench/processes.js';
import { MEMBERS, THREADS } from '../../scripts/bench/skewed/shape.js';
import { replyAddressFor } from '../../src/models/logins/reply-addresses.js';
import { stoa } from '../support/command.js';
import { freshEnvironment, scratchFolder } from '../support/environment.js';
import { SOURCES } from './sources.js';

async function commandsUnder(words) {
  const { stdout } = await promisify(execFile)(process.execPath, [
    'dist/cli.js',
    ...words,
    '--help',
  ]);
  const listed = [...(stdout.split('Commands:')[1] ?? '').matchAll(/^ {2}([\w-]+)/gm)]
    .map(([, word]) => word)
    .filter((word) => word !== 'help');
  const below = await Promise.all(listed.map((word) => commandsUnder([...words, word])));
  return listed.length > 0 ? below.flat() : [words.join(' ')];
}

const LONG = { grows: true, label: 'long' };
const backupOf = (stage) => (stage.backup ??= join(scratchFolder(), 'forum.backup'));
const given = (...args) => ({ prepare: () => ({ args }) });

/** `prepare` gives the command's further `args`, its `input`, and an `env` if it is not the forum's. */
const COMMANDS = {
  serve: { prepare: ({ env }) => ({ run: async () => (await serve(env)).stop() }) },
  demo: { prepare: async () => ({ env: await freshEnvironment() }) },
  health: { prepare: ({ env, server }) => ({ env: { ...env, PORT: new URL(server.url).port } }) },
  'user create': given('created@example.org'),
  'user list': { grows: true },
  'user reset-password': given('user6'),
  'user revoke': given('user5'),
  'user grant': given('prolific', 'MODERATOR'),
  'user unlock': given('prolific'),
  doctor: { ...LONG, postsPerSecond: 10_000 },
  'export site': { ...LONG, postsPerSecond: 2000, prepare: () => ({ args: [scratchFolder()] }) },
  backup: { ...LONG, prepare: (stage) => ({ args: [backupOf(stage)] }) },
  restore: {
    ...LONG,
    async prepare(stage) {
      if (!stage.backup) await stoa(['backup', backupOf(stage)], stage.env);
      const env = await freshEnvironment({ SECRET: stage.forum.config.secret });
      return { args: [backupOf(stage)], env };
    },
  },
  receive: {
    async prepare({ forum }) {
      const to = await replyAddressFor(forum, MEMBERS.prolific, THREADS.longest);
      const input = `From: prolific@example.org\nTo: ${to}\nMessage-ID: <1@example.org>\nSubject: Re\n\nBy mail\n`;
      return { input, says: /posted/i };
    },
  },
  ...Object.fromEntries(
    Object.entries(SOURCES).map(([name, write]) => [
      `import ${name}`,
      { prepare: () => ({ args: write(), says: /^Imported .*2,?000 (posts|members)/ }) },
    ]),
  ),
};

async function prepareCommand(stage, name) {
  if (!COMMANDS[name]) throw new Error('It has no entry in test/corners/commands.ts');
  const {
    run,
    args = [],
    env = stage.env,
    input,
    says = /./,
  } = { ...(await COMMANDS[name].prepare?.(stage)) };
  return (
    run ??
    (async () => {
      const { code, stdout, stderr } = await stoa([...name.split(' '), ...args], env, input);
      if (code !== 0 || !says.test(stdout)) throw new Error(`${code} ${stdout} ${stderr}`);
    })
  );
}

/** Imports go last, as they leave the server work to do. */
export async function commandCases() {
  const isImport = (name) => Number(name.startsWith('import'));
  return (await commandsUnder([]))
    .sort((a, b) => isImport(a) - isImport(b))
    .map((name) => ({
      ...COMMANDS[name],
      name: `stoa ${name}`,
      copy: 'commands',
      hasAftermath: true,
      prepare: (stage) => prepareCommand(stage, name),
    }));
}
