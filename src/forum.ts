import { pino } from 'pino';
import { createCache } from './base/cache.js';
import { blame } from './base/setting-errors.js';
import { SECOND } from './base/time.js';
import type { Config } from './config/config.js';
import { openDatabase } from './db/database.js';
import { installDefaults } from './models/administration/defaults.js';
import type { Forum } from './models/core/forum.js';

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
