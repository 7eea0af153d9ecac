import type { Command } from 'commander';
import { IMPORTERS } from '../importers/list.js';

export function addImportCommands(program: Command): void {
  const importing = program
    .command('import')
    .description('bring in content from elsewhere; any import can be run again');
  for (const { name, description, argument, options, load } of IMPORTERS) {
    const command = importing
      .command(name)
      .description(description)
      .argument(...argument)
      .option('--dry-run', 'say what would be imported, and change nothing')
      .action(async (source: string, given: object) =>
        (await import('./import.js')).runImport(await load(), source, given),
      );
    for (const option of options) command.option(...option);
  }
}
