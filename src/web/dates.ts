import { DAY, HOUR, MINUTE } from '../base/time.js';
import type { Locale } from '../i18n/locales.js';

export interface Dates {
  day: (date: Date) => string;
  /** For a day such as `1990-05-04`, which is the same in every time zone. */
  calendarDay: (day: string) => string;
  moment: (date: Date) => string;
  /** With the time zone. */
  exact: (date: Date) => string;
  /** "3 hours ago" for a week, then the day. */
  ago: (date: Date, now: Date) => string;
}

const UNITS = [
  ['day', DAY],
  ['hour', HOUR],
  ['minute', MINUTE],
] as const;

function createDates({ language, timeZone }: Locale): Dates {
  const formatter = (options: Intl.DateTimeFormatOptions) => {
    const format = new Intl.DateTimeFormat(language, { timeZone, dateStyle: 'medium', ...options });
    return (date: Date) => format.format(date);
  };
  const day = formatter({});
  const inUtc = formatter({ timeZone: 'UTC' });
  const relative = new Intl.RelativeTimeFormat(language, { numeric: 'auto' });
  return {
    day,
    calendarDay: (text) => inUtc(new Date(text)),
    moment: formatter({ timeStyle: 'short' }),
    exact: formatter({ timeStyle: 'long' }),
    ago(date, now) {
      const age = now.getTime() - date.getTime();
      if (age >= 7 * DAY) return day(date);
      const unit = UNITS.find(([, length]) => age >= length);
      return unit
        ? relative.format(-Math.floor(age / unit[1]), unit[0])
        : relative.format(0, 'second');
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
