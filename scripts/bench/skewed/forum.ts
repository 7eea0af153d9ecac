// A forum of ten years in which a few members, threads, categories and tags have much of everything.

import bcrypt from 'bcrypt';
import { pino } from 'pino';
import { PUBLIC_POST } from '../../../src/access/visibility.js';
import { loadConfig } from '../../../src/config/config.js';
import { openForum } from '../../../src/forum.js';
import { drawing } from '../../../src/importers/demo/drawings.js';
import { writeMembers } from '../../../src/importers/writer/members.js';
import { writePosts } from '../../../src/importers/writer/posts.js';
import { beginRun } from '../../../src/importers/writer/run.js';
import { attach, storeUpload } from '../../../src/models/attachments/storing.js';
import { insertCategory } from '../../../src/models/categories/insertion.js';
import type { Forum } from '../../../src/models/forum.js';
import { findAccount } from '../../../src/models/members/lookup.js';
import { viewerFor } from '../../../src/models/members/viewers.js';
import { reindexPosts } from '../../../src/models/search-index/entries.js';
import { buildIndex } from '../../../src/models/search-index/upkeep.js';
import { chooseRelated } from '../../../src/models/search/related.js';
import { currentSite } from '../../../src/models/site/site.js';
import { PASSWORD } from '../load.js';
import type { Environment } from '../processes.js';
import { restartRandom, words } from '../prose.js';
import { addActivity } from './activity.js';
import { membersOf, postsOf } from './content.js';
import { BIGGEST_CATEGORY, CATEGORIES, MEMBERS, shapeOf, type Shape } from './shape.js';

/** Four at the top, and four children to a parent. */
async function addCategories({ db }: Forum): Promise<void> {
  await db.write(async (tx) => {
    for (let at = 0; at < CATEGORIES; at++)
      await insertCategory(tx, {
        name: `Forum ${at + 1}`,
        isPublic: true,
        parentId: at < 4 ? null : BIGGEST_CATEGORY + Math.floor(at / 4) - 1,
      });
  });
}

/** The prolific member's first posts get one each, and the very first a picture. */
async function addFiles(forum: Forum, { ofProlific }: Shape): Promise<void> {
  const account = await findAccount(forum.db.read, { id: MEMBERS.prolific });
  const viewer = viewerFor(await currentSite(forum), account, '');
  for (const { id } of await forum.db.read.post.findMany({
    where: { authorId: MEMBERS.prolific, ...PUBLIC_POST },
    orderBy: { id: 'asc' },
    take: ofProlific / 50,
  })) {
    const fileId = await (id === 1
      ? storeUpload(forum, viewer, 'lettuces.png', await drawing('lettuces.png'))
      : storeUpload(forum, viewer, 'notes.txt', Buffer.from(words(3000))));
    await forum.db.write(async (tx) => {
      await attach(tx, viewer, id, { listedIds: [fileId], shownIds: [] });
      await reindexPosts(tx, { id });
    });
  }
}

/** Fills an empty forum, and finishes its search index and related threads. */
export async function fillSkewed(env: Environment, posts: number): Promise<void> {
  const forum = await openForum(loadConfig({ RATE_LIMITS: 'off', ...env }), {
    log: pino({ level: 'silent' }),
  });
  forum.db.expectBulk();
  restartRandom();
  const [run, shape] = [beginRun(forum, 'skewed'), shapeOf(posts)];
  await addCategories(forum);
  await writeMembers(run, membersOf(shape, bcrypt.hashSync(PASSWORD, 4)));
  await writePosts(run, postsOf(shape));
  await forum.db.write((tx) => addActivity(tx, shape));
  await addFiles(forum, shape);
  await buildIndex(forum);
  await chooseRelated(forum);
  await forum.db.close();
}
