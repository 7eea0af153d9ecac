import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { givingWay, stepSize } from '../../src/db/giving-way.js';
import { NO_BACKGROUND, startForum } from '../support/forum.js';

test('a command that writes without a pause lets a server write in between, and takes smaller steps', async () => {
  const server = await startForum({}, NO_BACKGROUND);
  const { forum } = await startForum(server.env, NO_BACKGROUND);
  const ann = await server.member('Ann');
  const db = givingWay(forum.db);
  let isPosted = false;
  const posting = ann.startThread().finally(() => (isPosted = true));
  for (let steps = 0; !isPosted && steps < 200; steps++) await db.write(() => sleep(10));
  expect(isPosted).toBe(true);
  await posting;
  expect([stepSize(forum.db, 1000), stepSize(db, 1000)]).toEqual([1000, 100]);
});
