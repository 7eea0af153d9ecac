import Sqlite from 'better-sqlite3';

/** On disk, in a temporary file that has no name, so that nothing is left of it however the process ends. */
export function openScratchDatabase(): Sqlite.Database {
  return new Sqlite('').exec('PRAGMA journal_mode = OFF; PRAGMA cache_size = -2000; BEGIN');
}
