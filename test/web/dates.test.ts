import { expect, test } from 'vitest';
import { datesIn } from '../../src/web/dates.js';

test('a zone has its name to the minute, also in the week in which it changes', () => {
  const { zoneAt } = datesIn({ language: 'de', timeZone: 'Europe/Berlin' });
  const times = [
    '2026-01-10T12:00Z',
    '2026-03-29T00:59Z',
    '2026-03-29T01:00Z',
    '2026-07-01T12:00Z',
  ];
  expect(times.map((time) => zoneAt(new Date(time)))).toEqual(['MEZ', 'MEZ', 'MESZ', 'MESZ']);
});
