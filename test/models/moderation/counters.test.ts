import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal } from '../../../src/base/refusal.js';
import { viewerFor } from '../../../src/models/members/viewers.js';
import { approvePost } from '../../../src/models/moderation/decisions.js';
import { restorePost } from '../../../src/models/moderation/removals.js';
import { mergeThread, splitThread } from '../../../src/models/moderation/split-and-merge.js';
import { editThread } from '../../../src/models/moderation/threads.js';
import { reply, startThread } from '../../../src/models/posts/posting.js';
import { listPosts } from '../../../src/models/posts/reading.js';
import { removePost } from '../../../src/models/posts/removal.js';
import { currentSite, storeSettings } from '../../../src/models/site/site.js';
import { listThreads } from '../../../src/models/threads/listing.js';
import { startForum } from '../../support/forum.js';

/** Works out from the posts alone what readers should be shown, and compares. */
async function expectConsistency(forum, admin) {
  const db = forum.db.read;
  const posts = await db.post.findMany({
    where: { held: false, removalId: null },
    include: { thread: true },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
  });
  const reader = { ...viewerFor(await currentSite(forum), null, ''), categories: admin.categories };
  const threadIdsOf = (posts) => [...new Set(posts.map(({ threadId }) => threadId))].sort();

  for (const category of await db.category.findMany()) {
    const inside = posts.filter(({ thread }) => thread.categoryId === category.id);
    expect([category.threadCount, category.postCount]).toEqual([
      threadIdsOf(inside).length,
      inside.length,
    ]);
  }
  const { items } = await listThreads(forum, reader, 1);
  expect(items.map(({ id }) => id).sort()).toEqual(threadIdsOf(posts));
  for (const row of items) {
    const own = posts.filter(({ threadId }) => threadId === row.id);
    const last = own.at(-1);
    expect(row).toMatchObject({
      postCount: own.length,
      starterId: own.some(({ authorId }) => authorId === row.authorId) ? row.authorId : null,
      lastPostId: last.id,
      lastPostAt: last.createdAt,
      lastPoster: { id: last.authorId },
    });
    expect(own.map(({ position }) => position)).toEqual(own.map((_, index) => index + 1));
    const lastPage = await listPosts(forum, reader, row, 99);
    expect(lastPage.items.map(({ id }) => id)).toEqual(
      own.slice(20 * (Math.ceil(own.length / 20) - 1)).map(({ id }) => id),
    );
  }
}

test('counts, last posters and pages stay right through any sequence of changes', async () => {
  const { forum, db, member, viewerOf } = await startForum();
  const [admin, mod, newcomer] = await Promise.all(
    [await member('Root', 'ADMIN'), await member('Mod', 'MODERATOR'), await member('New')].map(
      viewerOf,
    ),
  );
  await forum.db.write((tx) => storeSettings(tx, { heldPosts: 3 }));
  const pick = (items, n) => items[n % items.length];
  const author = (n) => pick([admin, mod, newcomer], n);
  const key = () => `${Math.random()}`;
  const place = (n) => ({ title: 'Title', categoryId: pick([1, 2], n) });

  const steps = {
    start: (_post, _other, n) =>
      startThread(forum, author(n), { ...place(n), body: 'Text' }, key()),
    post: (post, _other, n) => reply(forum, author(n), post.threadId, { body: 'Text' }, key()),
    remove: (post) => removePost(forum, mod, post.id),
    restore: (post) => restorePost(forum, mod, post.id),
    approve: (post) => approvePost(forum, mod, post.id),
    move: (post, _other, n) => editThread(forum, mod, post.threadId, place(n)),
    split: (post, _other, n) =>
      splitThread(forum, mod, post.threadId, {
        ...place(n),
        postIds: [post.id],
        andLater: n % 3 === 0,
      }),
    merge: (post, other) => mergeThread(forum, mod, post.threadId, { into: other.threadId }),
  };
  const candidates = { restore: { removalId: { not: null } }, approve: { held: true } };
  const succeeded = new Set();
  const step = fc.tuple(
    fc.constantFrom(...Object.keys(steps), 'post'),
    fc.nat(),
    fc.nat(),
    fc.nat(),
  );

  const property = fc.asyncProperty(
    fc.array(step, { minLength: 20, maxLength: 30 }),
    async (sequence) => {
      await forum.db.write(async (tx) => {
        await tx.thread.deleteMany();
        await tx.category.updateMany({ data: { threadCount: 0, postCount: 0 } });
      });
      const first = await db.post.findUnique({ where: { id: await steps.start(null, null, 0) } });
      for (let n = 0; n < 22; n++) await steps.post(first, null, n);

      for (const [name, a, b, n] of sequence) {
        const posts = await db.post.findMany({ where: candidates[name], orderBy: { id: 'asc' } });
        try {
          await steps[name](pick(posts, a) ?? first, pick(posts, b), n);
          succeeded.add(name);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
        }
        await expectConsistency(forum, admin);
      }
    },
  );
  await fc.assert(property, { seed: 20_261_221, numRuns: 12 });
  expect([...succeeded].sort()).toEqual(Object.keys(steps).sort());
});
