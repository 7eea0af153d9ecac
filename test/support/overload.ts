import { onTestFinished, vi } from 'vitest';
import { GuestQueue } from '../../src/web/guest-queue.js';

/** From now on, guests with no cookie are refused where they may be, and the others wait a second. Gives their ranks. */
export function overload() {
  const ranks = [];
  const spy = vi.spyOn(GuestQueue.prototype, 'add').mockImplementation((guest) => {
    ranks.push(guest.rank);
    if (guest.rank === 'unknown' && guest.refuse) guest.refuse();
    else guest.start(1000);
  });
  onTestFinished(() => spy.mockRestore());
  return ranks;
}
