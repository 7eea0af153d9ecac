// The browser's script uses this too, for the reader's own time zone.

import { DAY, HOUR, MINUTE } from '../base/time.js';

const WEEK = 7 * DAY;

interface Locale {
  language: string;
  timeZone: string;
}

export interface Dates {
  timeZone: string;
  day: (date: Date) => string;
  /** For a day such as `1990-05-04`, which is the same in every time zone. */
  calendarDay: (day: string) => string;
  localMoment: (date: Date) => string;
  /** Such as "UTC" or "CEST". */
  zoneAt: (date: Date) => string;
  /** Those two together. */
  moment: (date: Date) => string;
  /** The same, to the second. */
  exact: (date: Date) => string;
  /** "3 hours ago" for a day, then days by the calendar for a week, then the date. */
  ago: (date: Date, now: Date) => string;
}

function createDates({ language, timeZone }: Locale): Dates {
  const formatter = (options: Intl.DateTimeFormatOptions) => {
    const format = new Intl.DateTimeFormat(language, { timeZone, dateStyle: 'medium', ...options });
    return (date: Date) => format.format(date);
  };
  const day = formatter({});
  const inUtc = formatter({ timeZone: 'UTC' });
  const localMoment = formatter({ timeStyle: 'short' });
  const zones = new Intl.DateTimeFormat(language, { timeZone, timeZoneName: 'short' });
  const nameAt = (time: number) =>
    zones.formatToParts(time).find(({ type }) => type === 'timeZoneName')?.value ?? timeZone;
  // Asking takes longer than all the rest of a post's date, and in most weeks the name does not change.
  const byWeek = new Map<number, string>();
  function nameAtStart(week: number): string {
    const name = byWeek.get(week) ?? nameAt(week * WEEK);
    byWeek.set(week, name);
    return name;
  }
  function zoneAt(date: Date): string {
    const week = Math.floor(date.getTime() / WEEK);
    return nameAtStart(week) === nameAtStart(week + 1) ? nameAtStart(week) : nameAt(date.getTime());
  }
  // Swedish dates are written in ISO order.
  const isoDays = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short' });
  const dayNumber = (date: Date) => Date.parse(isoDays.format(date)) / DAY;
  const relative = new Intl.RelativeTimeFormat(language, { numeric: 'auto' });
  return {
    timeZone,
    day,
    calendarDay: (text) => inUtc(new Date(text)),
    localMoment,
    zoneAt,
    moment: (date) => `${localMoment(date)} ${zoneAt(date)}`,
    exact: formatter({ timeStyle: 'long' }),
    ago(date, now) {
      const age = now.getTime() - date.getTime();
      if (age < MINUTE) return relative.format(0, 'second');
      if (age < HOUR) return relative.format(-Math.floor(age / MINUTE), 'minute');
      if (age < DAY) return relative.format(-Math.floor(age / HOUR), 'hour');
      if (age >= 7 * DAY) return day(date);
      return relative.format(dayNumber(date) - dayNumber(now), 'day');
    },
  };
}

/** Intl formatters are slow to make and quick to use. */
const byLocale = new Map<string, Dates>();

export function datesIn(locale: Locale): Dates {
  const key = `${locale.language} ${locale.timeZone}`;
  const dates = byLocale.get(key) ?? createDates(locale);
  byLocale.set(key, dates);
  return dates;
}

/** For cache keys, since pages say how many minutes ago. */
export function minuteOf(now: Date): number {
  return Math.floor(now.getTime() / MINUTE);
}
