#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { packagePath } from './package-path.js';

// Each command loads its own code, so that the server carries no importer around.

const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
  version: string;
};

const program = new Command('stoa')
  .description('A self-hosted discussion forum. Settings come from the environment and from .env.')
  .version(version);

program
  .command('serve')
  .description('create or migrate the database, and serve the forum')
  .action(async () => (await import('./commands/serve.js')).serve());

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
  .option('--role <role...>', 'roles besides USER, such as ADMIN')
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
  .option('--second-factor', 'also turn off their second factor')
  .action(async (name: string, options: object) => (await users()).resetPassword(name, options));

user
  .command('grant <member> <role>')
  .description('give a member a role')
  .action(async (name: string, role: string) => (await users()).grant(name, role));

user
  .command('unlock <member>')
  .description('let a disabled, suspended, expired or unapproved member log in')
  .action(async (name: string) => (await users()).unlock(name));

program
  .command('import')
  .description('bring in content from elsewhere')
  .command('stackexchange')
  .description('import an unpacked Stack Exchange data dump')
  .argument('<dir>', 'the folder with Posts.xml, Users.xml and Comments.xml')
  .option(
    '--site <host>',
    'the original site, such as beer.stackexchange.com, for links in the credits',
  )
  .option('--category <name>', 'the category to fill, made if needed', 'General')
  .action(async (dir: string, options: { site?: string; category: string }) =>
    (await import('./commands/import.js')).stackExchange(dir, options),
  );

try {
  await program.parseAsync();
} catch (error) {
  const message = error instanceof Error ? error.message : String(error);
  console.error(`stoa: ${message.trim().replace(/\s*\n\s*/g, ' ')}`);
  process.exit(1);
}
