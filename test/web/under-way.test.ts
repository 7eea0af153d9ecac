import { expect, test } from 'vitest';
import { cleanUpSpammer } from '../../src/models/moderation/suspensions.js';
import { withTwoThreads } from '../support/jobs.js';

test('whoever must wait for a long action is shown the way to its progress', async () => {
  const { forum, admin, sam, root, apps } = await withTwoThreads();
  await cleanUpSpammer(forum, admin, sam.id);
  for (const path of ['/moderation/removals/1/deletion', `/users/${sam.id}/cleanup`])
    expect((await root.post(path)).texts('[role=alert] a[href="/jobs"]')).toEqual(['Under way']);
  expect((await apps.root.post(`/members/${sam.id}/cleanup`)).json.code).toBe('under_way');
});
