import { loadConfig } from '../config/config.js';
import { openForum } from '../forum.js';
import type { Forum } from '../models/forum.js';

/** Opens the configured forum for the length of one command. */
export async function withForum(work: (forum: Forum) => Promise<void>): Promise<void> {
  const forum = await openForum(loadConfig());
  try {
    await work(forum);
  } finally {
    await forum.db.close();
  }
}
