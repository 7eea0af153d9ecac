import { MEGABYTE } from './files.js';
import { inEnglish, say, type Message, type Translator } from './message.js';

interface Details {
  /** What is wrong with each named field. */
  fields?: Record<string, Message>;
  /** What each of those holds now, where someone else has changed it too. */
  conflicts?: Record<string, string>;
  retryAfterSeconds?: number;
  /** A stable name for the cause, where a script needs more than the status. */
  code?: string;
}

/** A request that is understood and turned down. Nothing has changed when one is thrown. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly reason: Message,
    readonly details: Details = {},
  ) {
    super();
    this.message = this.explain(inEnglish);
  }

  /** In words that stand without the form. */
  explain(t: Translator): string {
    return Object.values(this.details.fields ?? [this.reason])
      .map((cause) => t(cause))
      .join(' ');
  }
}

/** Hidden and missing things get this same response. */
export function notFound(): Refusal {
  return new Refusal(404, say('This page does not exist, or you may not see it.'));
}

export function found<T>(record: T | null | undefined): T {
  if (record === null || record === undefined) throw notFound();
  return record;
}

export function forbidden(reason = say('You do not have permission to do this.')): Refusal {
  return new Refusal(403, reason);
}

export function invalid(fields: Record<string, Message>, status = 422): Refusal {
  return new Refusal(status, say('Please correct what is marked below.'), { fields });
}

/** The forum's present state rules it out. */
export function conflict(reason: Message): Refusal {
  return new Refusal(409, reason);
}

/** It can be tried again after `wait` milliseconds. */
export function tryLater(reason: Message, wait: number, code?: string): Refusal {
  return new Refusal(429, reason, { retryAfterSeconds: Math.ceil(wait / 1000), code });
}

export function tooLarge(): Refusal {
  return new Refusal(
    413,
    say('That is more than the forum can take at once. Go back and shorten it.'),
  );
}

export function fileTooLarge(field: string, mostBytes: number): Refusal {
  const count = mostBytes / MEGABYTE;
  return invalid(
    { [field]: say('That file is too large. The most is {count} MB.', { count }) },
    413,
  );
}

export function outage(): Refusal {
  const reason = say(
    'The forum cannot use its database just now, so this may not have been saved. Try again in a moment.',
  );
  return new Refusal(503, reason, { retryAfterSeconds: 30 });
}

/** For `catch`: a refusal gives nothing, and any other error goes on. */
export function unlessRefused(error: unknown): undefined {
  if (!(error instanceof Refusal)) throw error;
}
