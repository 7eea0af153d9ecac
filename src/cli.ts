#!/usr/bin/env node
import cluster from 'node:cluster';
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { packagePath } from './base/files.js';
import { nativeModuleRemedy } from './base/native-modules.js';
import { limitHeap } from './base/workarounds.js';
import { addImportCommands } from './commands/import-commands.js';

// Each command loads its own code, so that the server carries no importer around.

const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
  version: string;
};

limitHeap();

const program = new Command('stoa')
  .description('A self-hosted discussion forum. Settings come from the environment and from .env.')
  .version(version);

program
  .command('serve')
  .description('create or migrate the database, and serve the forum')
  .action(async () => {
    const config = (await import('./config/config.js')).loadConfig();
    if (config.workers > 1 && cluster.isPrimary)
      (await import('./commands/workers.js')).supervise(config.workers);
    else await (await import('./commands/serve.js')).serve(config);
  });

program
  .command('demo')
  .description('fill an empty forum with a small community')
  .action(async () => (await import('./commands/demo.js')).demo());

const user = program
  .command('user')
  .description('rescue accounts; MEMBER is an e-mail address or a handle');
const users = () => import('./commands/user.js');
const PASSWORD_STDIN = [
  '--password-stdin',
  'read the password from standard input instead of making one up',
] as const;

user
  .command('create <email>')
  .description('create a member and print their password')
  .option('--name <name>', 'the display name (default: the address up to the @)')
  .option(
    '--role <role>',
    'a role besides USER, such as ADMIN; repeat it for more',
    (role: string, others?: string[]) => [...(others ?? []), role],
  )
  .option(...PASSWORD_STDIN)
  .action(async (email: string, options: object) => (await users()).create(email, options));

user
  .command('list')
  .description('list the members, with their roles and states')
  .action(async () => (await users()).list());

user
  .command('reset-password <member>')
  .description('set and print a new password, and end the member’s sessions')
  .option(...PASSWORD_STDIN)
  .option('--second-factor', 'also turn off their two-factor authentication')
  .action(async (name: string, options: object) => (await users()).resetPassword(name, options));

user
  .command('revoke <member>')
  .description('secure a stolen account: remove every way into it, and print a reset link')
  .option('--email <address>', 'also put this address in place of the present one')
  .option('--dry-run', 'only list the ways in')
  .action(async (name: string, options: object) => (await users()).revokeWaysIn(name, options));
user
  .command('grant <member> <role>')
  .description('give a member a role')
  .action(async (name: string, role: string) => (await users()).grant(name, role));

user
  .command('unlock <member>')
  .description('let a disabled, suspended, expired or unapproved member log in')
  .action(async (name: string) => (await users()).unlock(name));

addImportCommands(program);

program
  .command('export')
  .description('take content out')
  .command('site <dir>')
  .description('write what guests can read as static pages, for any web host')
  .action(async (dir: string) => (await import('./commands/export.js')).exportSiteTo(dir));

program
  .command('backup <file>')
  .description('write the whole forum to one file, even while it is serving')
  .action(async (file: string) => (await import('./commands/backup.js')).backup(file));

program
  .command('restore <file>')
  .description('load a backup into an empty forum, on either database')
  .option('--without-secret', 'go on although authenticator apps and webhooks will be lost')
  .action(async (file: string, options: object) =>
    (await import('./commands/backup.js')).restoreFrom(file, options),
  );

program
  .command('receive')
  .description('take one mail on standard input, as a mail server’s pipe gives it')
  .option('--to <address>', 'the recipient, if the mail’s headers may not name it')
  .action(async (options: object) =>
    (await import('./commands/receive.js')).receiveFromPipe(options),
  );

program
  .command('doctor')
  .description('check the settings, database, counters, search index, mail and logins')
  .option('--repair', 'work out the counters and the search index again where they are wrong')
  .action(async (options: object) => (await import('./commands/doctor.js')).doctor(options));

program
  .command('health')
  .description('exit with 0 if the forum on this machine answers')
  .action(async () => (await import('./commands/health.js')).checkHealth());

try {
  await program.parseAsync();
} catch (error) {
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof AggregateError) for (const each of error.errors) console.error(String(each));
  console.error(`stoa: ${nativeModuleRemedy(message) ?? message.trim().replace(/\s*\n\s*/g, ' ')}`);
  process.exit(1);
}
