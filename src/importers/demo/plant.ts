import { ROLE } from '../../access/permissions.js';
import { after, DAY } from '../../base/time.js';
import type { Forum } from '../../models/core/forum.js';
import { describeContents } from '../../models/health/contents.js';
import { openLedger } from '../../models/imports/ledger.js';
import { publicCategory } from '../../models/imports/places.js';
import { beginRun } from '../../models/imports/run.js';
import { insertMember } from '../../models/members/creation.js';
import { hashPassword } from '../../models/passwords/hashing.js';
import { buildIndex } from '../../models/search-index/upkeep.js';
import { chooseRelated } from '../../models/search/related.js';
import { storeSettings } from '../../models/site/site.js';
import { BIOS, CATEGORIES, PEOPLE, SETTINGS, THREADS } from './community.js';
import { plantThread } from './threads.js';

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
    for (const [name, bio] of Object.entries(BIOS))
      await tx.member.update({ where: { email: `${name}@example.org` }, data: { bio } });
  });

  for (const thread of THREADS) await plantThread(run, thread);
  await buildIndex(forum);
  await chooseRelated(forum);
  return people;
}
