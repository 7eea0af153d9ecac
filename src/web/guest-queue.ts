// Guests wait here while the forum is busy. That keeps each turn of the event loop short, which is
// what a member needs: Node accepts one connection in a turn, and a page takes several turns.

import type { ServerResponse } from 'node:http';
import { SECOND } from '../base/time.js';

/** In the order in which they are served, with how long each waits before it is refused. */
const PATIENCE_MS = { withCookie: 5 * SECOND, returned: 2.5 * SECOND, unknown: 1.25 * SECOND };

export type Rank = keyof typeof PATIENCE_MS;

const RANKS = Object.keys(PATIENCE_MS) as Rank[];

/** How many guests are served at once: while nobody waits, while some do, and beside a member. */
const AT_ONCE = { quiet: 16, crowded: 4, besideMember: 1 };

/** A guest whose page has taken this long shows that the forum is busy. */
const SLOW_MS = 50;

/** A request that takes longer waits for something else, such as its upload, and is counted no more. */
const LONGEST_WORK_MS = 250;

/** Waiting connections are accepted first, up to so many. A limit in time would be used up by one costly page. */
const ACCEPTS_A_GUEST = 32;

const REFUSALS_A_TURN = 16;

export interface Guest {
  rank: Rank;
  response: ServerResponse;
  start(waitedMs: number): void;
  /** A form has none, and waits for as long as it takes. */
  refuse?: () => void;
}

interface Started {
  response: ServerResponse;
  start: number;
}

/** The requests that are being worked on, oldest first. */
class Working {
  // A Map's outgrown tables would keep finished requests alive into the old generation.
  private requests: Started[] = [];

  add(response: ServerResponse, start: number): void {
    this.requests = [...this.at(start), { response, start }];
  }

  /** A download or a slow reader takes no more work once its response has begun. */
  at(now: number): Started[] {
    return this.requests.filter(
      ({ response, start }) =>
        !response.headersSent && !response.closed && now - start <= LONGEST_WORK_MS,
    );
  }
}

export class GuestQueue {
  private readonly waiting: Record<Rank, Map<Guest, number>> = {
    withCookie: new Map(),
    returned: new Map(),
    unknown: new Map(),
  };
  private readonly guests = new Working();
  private readonly members = new Working();
  private isAwake = false;
  private hasAccepted = false;
  private acceptsSinceStart = 0;
  private timer?: NodeJS.Timeout;

  constructor(private readonly clock = () => performance.now()) {}

  noteConnection(): void {
    this.hasAccepted = true;
    this.acceptsSinceStart++;
  }

  /** A member never waits, and fewer guests are served meanwhile. */
  noteMember(response: ServerResponse): void {
    this.members.add(response, this.clock());
    response.on('close', this.wake);
  }

  add(guest: Guest): void {
    const now = this.clock();
    if (this.isEmpty()) {
      const working = this.guests.at(now);
      if (working.length < AT_ONCE.quiet && now - (working[0]?.start ?? now) < SLOW_MS) {
        this.start(guest, now, now);
        return;
      }
    }
    this.waiting[guest.rank].set(guest, now);
    guest.response.on('close', () => this.waiting[guest.rank].delete(guest));
    this.wake();
  }

  private isEmpty(): boolean {
    return RANKS.every((rank) => this.waiting[rank].size === 0);
  }

  private start(guest: Guest, since: number, now: number): void {
    this.waiting[guest.rank].delete(guest);
    // A form mostly waits, as for its password's hash, and must not keep readers out meanwhile.
    if (guest.refuse) this.guests.add(guest.response, now);
    guest.response.on('close', this.wake);
    this.acceptsSinceStart = 0;
    guest.start(now - since);
  }

  private readonly wake = (): void => {
    if (this.isAwake || this.isEmpty()) return;
    this.isAwake = true;
    setImmediate(() => {
      this.isAwake = false;
      this.takeTurn(this.clock());
    });
  };

  /** Starts one guest at most. */
  private takeTurn(now: number): void {
    const isAccepting = this.hasAccepted && this.acceptsSinceStart < ACCEPTS_A_GUEST;
    this.hasAccepted = false;
    const hasRefused = this.refuseOverdue(now);
    const hasStarted = !isAccepting && this.startNext(now);
    if (isAccepting || hasRefused || hasStarted) this.wake();
    else {
      clearTimeout(this.timer);
      this.timer = setTimeout(this.wake, SLOW_MS).unref();
    }
  }

  private refuseOverdue(now: number): boolean {
    let refused = 0;
    for (const rank of RANKS)
      for (const [guest, since] of this.waiting[rank]) {
        if (now - since < PATIENCE_MS[rank] || refused === REFUSALS_A_TURN) break;
        if (!guest.refuse) continue;
        this.waiting[rank].delete(guest);
        guest.refuse();
        refused++;
      }
    return refused > 0;
  }

  private startNext(now: number): boolean {
    const most = this.members.at(now).length > 0 ? AT_ONCE.besideMember : AT_ONCE.crowded;
    if (this.guests.at(now).length >= most) return false;
    for (const rank of RANKS)
      for (const [guest, since] of this.waiting[rank]) {
        this.start(guest, since, now);
        return true;
      }
    return false;
  }
}
