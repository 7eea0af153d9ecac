export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function after(date: Date, milliseconds: number): Date {
  return new Date(date.getTime() + milliseconds);
}

/** What a clock in that zone shows, as `2031-05-04T13:45`. */
export function toWallClock(date: Date, timeZone: string): string {
  // Swedish dates are written in ISO order.
  return date
    .toLocaleString('sv', { timeZone, dateStyle: 'short', timeStyle: 'short' })
    .replace(' ', 'T');
}

export function fromWallClock(text: string, timeZone: string): Date {
  const asUtc = (clock: string) => Date.parse(`${clock.slice(0, 16)}Z`);
  const correct = (guess: Date) => after(guess, asUtc(text) - asUtc(toWallClock(guess, timeZone)));
  // Twice, in case the first guess fell across a change of the clocks.
  return correct(correct(new Date(asUtc(text))));
}

/** From the start of one day to the end of another. Either may be left open. */
export function daysBetween(
  { from, to }: { from?: string; to?: string },
  timeZone: string,
): { gte?: Date; lt?: Date } {
  return {
    gte: from ? fromWallClock(`${from}T00:00`, timeZone) : undefined,
    lt: to ? after(fromWallClock(`${to}T23:59`, timeZone), MINUTE) : undefined,
  };
}
