// Text that the server does not have yet waits in the browser, and no longer than that.

import type { Choice } from './choices.js';
import { answerIn, IN_PLACE } from './page.js';

const PREFIX = 'stoa.unsaved:';

export interface Unsaved {
  /** The form's, which says whose draft this is and where it belongs. */
  ticket: string;
  address: string;
  fields: [string, string][];
  files: Choice[];
  answering: Choice[];
  /** The query of the page that it was typed on. */
  search: string;
  /** Its form has been sent, so it may be a post by now. */
  wasSent?: boolean;
}

/** A browser can deny storage, or have none left. The server still gets the text. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export function hold(unsaved: Unsaved): void {
  withStorage((storage) => storage.setItem(PREFIX + unsaved.ticket, JSON.stringify(unsaved)));
}

export function allUnsaved(): Unsaved[] {
  return Object.entries<string>(withStorage((storage) => storage) ?? {})
    .filter(([key]) => key.startsWith(PREFIX))
    .map(([, json]) => JSON.parse(json) as Unsaved);
}

function release({ ticket, fields }: Unsaved): void {
  const held = allUnsaved().find((each) => each.ticket === ticket);
  if (String(held?.fields) === String(fields))
    withStorage((storage) => storage.removeItem(PREFIX + ticket));
}

/** Resolves to whether it is now the draft, or to nothing if the forum was not reached. Throws a refusal. */
export async function send(unsaved: Unsaved, keepalive = false): Promise<boolean | undefined> {
  const response = await fetch(unsaved.address, {
    method: 'POST',
    body: new URLSearchParams(unsaved.fields),
    headers: { [IN_PLACE]: '1' },
    keepalive,
  }).catch(() => undefined);
  if (!response?.headers.get('Content-Type')?.includes('json') || response.status >= 500)
    return undefined;
  // No later try can work if its member has gone, its ticket has expired, or it is too large.
  if (response.ok || [404, 410, 413].includes(response.status)) release(unsaved);
  return (answerIn(await response.text()) as { isSaved: boolean }).isSaved;
}

/** What earlier pages left behind, whoever is logged in now. */
export function sendLeftovers(except?: Unsaved): void {
  for (const unsaved of allUnsaved())
    if (unsaved.ticket !== except?.ticket) send(unsaved).catch(() => undefined);
}
