import type { Command } from 'commander';
import type { Importer } from './import.js';

export function addImportCommands(program: Command): void {
  const importing = program
    .command('import')
    .description('bring in content from elsewhere; any import can be run again');
  const importer = <Options>(name: string, load: () => Promise<Importer<Options>>) =>
    importing
      .command(name)
      .option('--dry-run', 'say what would be imported, and change nothing')
      .action(async (source: string, options: Options & object) =>
        (await import('./import.js')).runImport(await load(), source, options),
      );
  const withSiteOptions = (command: Command) =>
    command
      .option('--url <address>', 'the old site’s, for links between posts, if its settings lack it')
      .option('--fix-encoding', 'mend text that was stored encoded twice, such as CafÃ© for Café');

  importer('users', async () => (await import('../importers/users/import.js')).importUsers)
    .description('import accounts, with their passwords and roles')
    .argument('<source>', 'a CSV file, or a mysql://, postgresql:// or file: URL')
    .option(
      '--users-query <sql>',
      'gives username, password and enabled, and perhaps email and display_name',
    )
    .option('--roles-query <sql>', 'gives a user name and a role in each row')
    .option('--encoding <name>', 'of a CSV file that is not UTF-8, UTF-16 or Windows-1252')
    .option('--skip-invalid', 'leave bad rows out, instead of importing nothing');

  for (const [name, versions, load] of [
    [
      'phpbb',
      'a phpBB 3.0 to 3.3',
      async () => (await import('../importers/phpbb/import.js')).importPhpbb,
    ],
    ['mybb', 'a MyBB 1.8', async () => (await import('../importers/mybb/import.js')).importMybb],
    [
      'smf',
      'an SMF 2.0 or 2.1',
      async () => (await import('../importers/smf/import.js')).importSmf,
    ],
  ] as const)
    withSiteOptions(importer(name, load))
      .description(`import ${versions} board`)
      .argument('<source>', 'a .sql or .sql.gz dump, or a mysql://, postgresql:// or file: URL')
      .option('--files <dir>', 'the board’s folder, for attachments and avatars')
      .option('--prefix <prefix>', 'of its tables, if there are several boards')
      .option(
        '--all-files',
        'also take attachments that some members who read their forum could not download',
      );

  withSiteOptions(
    importer(
      'discourse',
      async () => (await import('../importers/discourse/import.js')).importDiscourse,
    ),
  )
    .description('import a Discourse site')
    .argument('<backup>', 'a .tar.gz or .sql.gz backup')
    .option('--files <dir>', 'its uploads, if the backup has none')
    .option('--public', 'guests could read the site; without this, only members read it here');

  importer('mbox', async () => (await import('../importers/mbox/import.js')).importMbox)
    .description('import the archive of a mailing list')
    .argument('<path>', 'an mbox file, or a folder of them')
    .option('--category <name>', 'the category to fill; one that exists keeps its access')
    .option('--public', 'anyone could read the list; without this, a new category is for staff')
    .option('--encoding <name>', 'of mail that declares none and is not UTF-8 or Windows-1252');

  importer(
    'stackexchange',
    async () => (await import('../importers/stackexchange/import.js')).importStackExchange,
  )
    .description('import an unpacked Stack Exchange data dump')
    .argument('<dir>', 'the folder with Posts.xml, Users.xml and Comments.xml')
    .option(
      '--site <host>',
      'the original site, such as beer.stackexchange.com, for links in the credits',
    )
    .option('--category <name>', 'the category to fill, made if needed', 'General');
}
