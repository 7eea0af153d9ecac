import { expect, test } from 'vitest';
import { DAY } from '../../../src/base/time.js';
import { sweep } from '../../../src/models/sweeping.js';
import { startForum } from '../../support/forum.js';
import { solid, upload } from '../../support/images.js';

test('the checklist ticks each step as it is done, and can be hidden and brought back', async () => {
  const { member } = await startForum();
  const root = await member('Root', 'ADMIN');
  const done = async () => (await root.get('/admin')).texts('.checklist [data-icon=solved] a');
  expect([await done(), (await root.get('/admin')).texts('#offers')]).toEqual([[], []]);

  await root.submit('/admin/appearance', 'Save', {
    logo: upload(await solid('red').png().toBuffer()),
  });
  await root.submit('/admin/categories/new', 'Save', { name: 'Beer' });
  await root.submit('/admin/pages', 'Save', { rules: 'Be kind' });
  await root.submit('/invitations', 'Invite');
  await root.post('/admin/backup');
  expect(await done()).toEqual([
    'Add your logo',
    'Set up your categories',
    'Write your rules',
    'Invite your first members',
    'Set up backups',
  ]);

  const hidden = await root.submit('/admin', 'Hide');
  expect([
    hidden.texts('.checklist li'),
    (await hidden.submit('Show the first steps')).texts('.checklist li').length,
  ]).toEqual([[], 6]);
});

test('the charts count new members, and the threads that someone else replied to', async () => {
  const { member, travel } = await startForum();
  const [root, ann] = [await member('Root', 'ADMIN'), await member('Ann')];
  await root.reply(await ann.startThread('Answered'), 'Yes');
  await ann.reply(await ann.startThread('Bumped'), 'Anyone?');
  await ann.startThread('Alone');
  await root.deletePost((await ann.startThread('Gone')).postId);
  travel(8 * DAY);
  await root.logIn('root');
  await root.startThread('New');

  const page = await root.get('/admin');
  expect(page.texts('figcaption').slice(1)).toEqual([
    'New members a day: 2 in 30 days.',
    'Threads that got a reply, by week: 25% of 4 in 12 weeks.',
  ]);
  expect(
    page
      .texts('#replies-chart title')
      .slice(-2)
      .map((text) => text.split(': ')[1]),
  ).toEqual(['1 of 3', '0 of 1']);
});

test('network addresses leave the audit log after the owner’s time, 180 days by default', async () => {
  const { forum, db, member, travel } = await startForum();
  const root = await member('Root', 'ADMIN');
  const addressesAfter = async (days) => {
    travel(days * DAY);
    await sweep(forum);
    return (await db.auditEntry.findMany({ orderBy: { id: 'asc' } })).map(
      ({ address }) => address !== '',
    );
  };
  expect(await addressesAfter(179)).toEqual([true]);
  await root.logIn('root');
  expect(await addressesAfter(2)).toEqual([false, true]);

  await root.logIn('root');
  await root.submit('/admin/settings', 'Save', { auditAddressDays: 0 });
  expect(await addressesAfter(400)).toEqual([false, true, true, true]);
});
