import { destination, pino, type Logger } from 'pino';
import { createCache } from './base/cache.js';
import { nameSettingInError } from './base/errors.js';
import { SECOND } from './base/time.js';
import type { Config } from './config/config.js';
import { openDatabase } from './db/open-database.js';
import { installDefaults } from './models/setup/defaults.js';
import type { Forum } from './models/forum.js';

/** A write for each line would be a fortieth of a request's cost. What is waiting is written at exit. */
function openLog({ logLevel }: Config): Logger {
  return pino(
    { level: logLevel },
    destination({ sync: false, minLength: 4096, periodicFlush: 100 }),
  );
}

export async function openForum(config: Config, overrides: Partial<Forum> = {}): Promise<Forum> {
  const log = overrides.log ?? openLog(config);
  const db = await openDatabase(config.database, log, overrides.timeoutMs).catch(
    nameSettingInError('Cannot open the database (DATABASE_URL, DATA_DIR)'),
  );
  await installDefaults(db, config.mount);
  return {
    config,
    db,
    log,
    now: () => new Date(),
    bcryptCost: 12,
    timeoutMs: 10 * SECOND,
    pollIntervalMs: SECOND / 2,
    stepSize: 100,
    cache: createCache(),
    listeners: new Set(),
    ...overrides,
  };
}
