import { loadConfig } from '../config.js';
import { openForum, type Forum } from '../forum.js';

/** Opens the configured forum for the length of one command. */
export async function withForum(work: (forum: Forum) => Promise<void>): Promise<void> {
  const forum = await openForum(loadConfig());
  try {
    await work(forum);
  } finally {
    await forum.db.close();
  }
}
