import type { z } from 'zod';
import { loadConfig } from '../config/config.js';
import { givingWay } from '../db/giving-way.js';
import { openForum } from '../forum.js';
import type { Forum } from '../models/forum.js';
import { withSettingName } from '../base/errors.js';
import { growYoungGeneration } from '../base/workarounds.js';
import { parse } from '../models/forms/fields.js';
import { hasAdministrator } from '../models/setup/first-admin.js';

/** Opens the configured forum for the length of one command. */
export async function withForum(work: (forum: Forum) => Promise<void>): Promise<void> {
  growYoungGeneration();
  const forum = await openForum(loadConfig());
  try {
    // Until it is set up, a forum has nobody who could wait.
    const isInUse = await hasAdministrator(forum.db.read);
    await work(isInUse ? { ...forum, db: givingWay(forum.db) } : forum);
  } finally {
    await forum.db.close();
  }
}

/** The shell has no form to mark, so the error names where the value came from. */
export function checked(name: string, schema: z.ZodType<string>, value: string): string {
  return withSettingName(name, () => parse(schema, value));
}
