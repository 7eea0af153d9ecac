import { pino, type Logger } from 'pino';
import { blame } from './blame.js';
import { createCache, type Cache } from './cached.js';
import type { Config } from './config.js';
import { openDatabase, type Database } from './db/database.js';
import { installDefaults } from './models/site/defaults.js';
import { SECOND } from './time.js';

/** Everything that the models depend on. Made once at start and passed in. */
export interface Forum {
  config: Config;
  db: Database;
  log: Logger;
  now: () => Date;
  bcryptCost: number;
  /** How many milliseconds another server gets to answer, and a write to get the lock. */
  patience: number;
  /** How many milliseconds background work rests when it has found nothing to do. */
  pollInterval: number;
  cache: Cache;
}

export async function openForum(config: Config, overrides: Partial<Forum> = {}): Promise<Forum> {
  const log = overrides.log ?? pino({ level: config.logLevel });
  const db = await openDatabase(config.database, log, overrides.patience).catch(
    blame('Cannot open the database (DATABASE_URL, DATA_DIR)'),
  );
  await installDefaults(db, config.mount);
  return {
    config,
    db,
    log,
    now: () => new Date(),
    bcryptCost: 12,
    patience: 10 * SECOND,
    pollInterval: SECOND / 2,
    cache: createCache(),
    ...overrides,
  };
}

/** Links are made from BASE_URL and never from the request, whose host anyone can choose. */
export function publicUrl({ config }: Forum, path: string): string {
  return config.origin + config.mount + path;
}
