import { ROLE } from '../../access/permissions.js';
import { after, DAY } from '../../base/time.js';
import { insertCategory } from '../../models/categories/insertion.js';
import type { Forum } from '../../models/forum.js';
import { describeContents } from '../../models/statistics.js';
import { openLedger } from '../writer/ledger.js';
import { beginRun } from '../writer/run.js';
import { insertMember } from '../../models/members/creation.js';
import { hashPassword } from '../../models/passwords/hashing.js';
import { buildIndex } from '../../models/search-index/upkeep.js';
import { chooseRelated } from '../../models/search/related.js';
import { storeSettings } from '../../models/site/site.js';
import { storeText, type TextName } from '../../models/site/texts.js';
import { BIOS, CATEGORIES, HEADING, OWNERS_TEXTS, PEOPLE, SETTINGS, THREADS } from './community.js';
import { seedThread } from './threads.js';

/** Fills an empty forum, and returns who can log in with the password. */
export async function seedDemo(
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
    for (const [name, body] of Object.entries(OWNERS_TEXTS))
      await storeText(tx, name as TextName, body);
    const parentId = await insertCategory(tx, { ...HEADING, isPublic: true, isHeading: true });
    for (const [at, [name, description]] of Object.entries(CATEGORIES).entries())
      await insertCategory(tx, {
        name,
        description,
        isPublic: true,
        parentId,
        colour: ['green', 'yellow'][at],
      });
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

  for (const thread of THREADS) await seedThread(run, thread);
  await buildIndex(forum);
  await chooseRelated(forum);
  return people;
}
