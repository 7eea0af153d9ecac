import type { Logger } from 'pino';
import type { Cache } from '../base/cache.js';
import type { Config } from '../config/config.js';
import type { Database } from '../db/database.js';
import type { Listener } from './listeners.js';

/** Everything that the models depend on. Made once at start and passed in. */
export interface Forum {
  config: Config;
  db: Database;
  log: Logger;
  now: () => Date;
  bcryptCost: number;
  /** How many milliseconds another server gets to respond, and a write to get the lock. */
  timeoutMs: number;
  /** How many milliseconds background work rests when it has found nothing to do. */
  pollIntervalMs: number;
  /** How much one transaction of a long action does, counted in posts. */
  stepSize: number;
  cache: Cache;
  /** Those of this process. */
  listeners: Set<Listener>;
}

/** Links are made from BASE_URL and never from the request, whose host anyone can choose. */
export function publicUrl({ config }: Forum, path: string): string {
  return config.origin + config.mount + path;
}
