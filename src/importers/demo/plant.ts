import { ROLE } from '../../access/permissions.js';
import { after, DAY, HOUR } from '../../base/time.js';
import type { Forum } from '../../models/core/forum.js';
import { describeContents } from '../../models/health/contents.js';
import { openLedger } from '../../models/imports/ledger.js';
import { publicCategory } from '../../models/imports/places.js';
import { type SourcePost, writePosts } from '../../models/imports/posts.js';
import { beginRun } from '../../models/imports/run.js';
import type { SourceThread } from '../../models/imports/threads.js';
import { insertMember } from '../../models/members/creation.js';
import { hashPassword } from '../../models/passwords/hashing.js';
import { storeSettings } from '../../models/site/site.js';
import { CATEGORIES, PEOPLE, SETTINGS, THREADS } from './community.js';

/** Fills an empty forum, and returns who can log in with the password. */
export async function plantDemo(
  forum: Forum,
  password: string,
): Promise<{ email: string; role: string }[]> {
  const run = beginRun(forum, 'demo');
  const hash = await hashPassword(forum, password);
  const createdAt = after(forum.now(), -40 * DAY);
  const people = Object.entries(PEOPLE).map(([name, person]) => ({
    ...person,
    name,
    email: `${name}@example.org`,
  }));

  await forum.db.write(async (tx) => {
    if (await describeContents(tx)) {
      throw new Error(
        'This forum already has members or posts. Point DATA_DIR at a new folder for the demo.',
      );
    }
    await storeSettings(tx, SETTINGS);
    for (const [name, description] of Object.entries(CATEGORIES))
      await publicCategory(tx, name, description);
    const ledger = await openLedger(tx, run.origin, []);
    for (const { name, displayName, email, role } of people) {
      const roleIds = [...new Set([ROLE.USER, ROLE[role]])];
      ledger.set(
        ['demo:member', name],
        await insertMember(tx, {
          displayName,
          email,
          emailConfirmed: true,
          hash,
          roleIds,
          createdAt,
        }),
      );
    }
    await ledger.save();
  });

  for (const { title, category, hoursAgo, posts } of THREADS) {
    const thread: SourceThread = {
      key: ['demo:thread', title],
      title,
      place: category,
    };
    const sources = posts.map(([name, body], index): SourcePost => ({
      key: ['demo:post', `${title}/${index}`],
      body,
      createdAt: after(forum.now(), (-hoursAgo + index * 1.3) * HOUR),
      author: { key: ['demo:member', name] },
      thread,
    }));
    await writePosts(run, sources);
  }
  return people;
}
