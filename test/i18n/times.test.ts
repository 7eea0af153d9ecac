import { expect, test } from 'vitest';
import { startForum } from '../support/forum.js';

test('“yesterday” goes by the calendar of the zone that the page names', async () => {
  let now = new Date('2030-12-31T20:00Z');
  const { member, guest } = await startForum({}, { now: () => now });
  const thread = await (await member('Ann')).startThread();
  now = new Date('2031-01-02T06:23Z');
  const kim = await member('Kim');
  await kim.submit('/preferences', 'Save', { timeZone: 'America/Los_Angeles' });
  async function seenBy(reader) {
    const [list, page] = [await reader.get('/'), await reader.get(thread.path)];
    return [
      ...list.texts('.thread-row time, .time-zone'),
      ...page.texts('article time, article .time-zone'),
    ];
  }
  expect(await seenBy(guest)).toEqual([
    '2 days ago',
    'Time zone: UTC',
    '31 Dec 2030, 20:00',
    'UTC',
  ]);
  expect(await seenBy(kim)).toEqual([
    'yesterday',
    'Time zone: America/Los_Angeles',
    '31 Dec 2030, 12:00',
    'GMT-8',
  ]);
});
