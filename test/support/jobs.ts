import { expect } from 'vitest';
import { checkCounters } from '../../src/models/health/counters.js';
import { takeStep } from '../../src/models/job-runner.js';
import { GENERAL, NO_BACKGROUND, startForum } from './forum.js';

/**
 * Threads 1 (Ann's) and 2 (Sam's) have posts of Ann, Sam and Bob in turn, whose dates interleave.
 * A model that is called directly leaves its job waiting for `finish`.
 */
export async function withTwoThreads(overrides = {}, variables = {}) {
  let time = Date.UTC(2031, 4, 4);
  const now = () => new Date(time);
  const site = await startForum(variables, { ...NO_BACKGROUND, stepSize: 2, now, ...overrides });
  const root = await site.member('Root', 'ADMIN');
  const [ann, sam, bob] = [
    await site.member('Ann'),
    await site.member('Sam'),
    await site.member('Bob'),
  ];
  const apps = {};
  for (const [name, person] of Object.entries({ root, ann, sam, bob }))
    apps[name] = await site.script(person);
  async function write(name, path, fields) {
    time += 1000;
    expect((await apps[name].post(path, fields)).status).toBe(201);
    await site.announce();
  }
  for (const name of ['ann', 'sam'])
    await write(name, '/threads', {
      title: `Topic of ${name}`,
      body: `${name} 0`,
      categoryId: GENERAL,
      tags: [name],
    });
  for (let n = 1; n <= 8; n++) {
    const name = ['ann', 'sam', 'bob'][n % 3];
    for (const id of [1, 2])
      await write(name, `/threads/${id}/posts`, { body: `${name} ${n} in ${id}` });
  }
  time += 1000;

  /** Takes every step that is left, after each of which the counts must be right. Gives their number. */
  async function finish() {
    for (let steps = 0; ; steps++) {
      expect(await checkCounters(site.forum, false)).toBe(0);
      const job = await site.db.job.findFirst({ orderBy: { id: 'asc' } });
      if (!job) return steps;
      await takeStep(site.forum, job.id);
      await site.announce();
    }
  }
  return { ...site, root, ann, sam, bob, apps, write, finish, admin: await site.viewerOf(root) };
}
