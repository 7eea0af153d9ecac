// Merges three versions of a form: as it was shown, as it was sent, and as it would be shown now.

import { z } from 'zod';
import { fingerprint } from '../base/digest.js';
import { say } from '../base/message.js';
import { Refusal } from '../base/refusal.js';
import { truncate } from '../content/text.js';
import type { Fields } from './context.js';

/** A field of a form, with what is stored: a text, or the values of the boxes that are ticked. */
export interface StoredField {
  value: string | string[];
  /** The words of a choice. */
  label?: string;
}

export type StoredFields = Map<string, StoredField>;

/** The same, as the form carries it in `_shown`, with a digest for each text. */
export type Shown = Record<string, string | string[]>;

const shownForm = z.record(z.string(), z.string().or(z.array(z.string())));

/** Room for a box for each category. */
const LONGEST_SHOWN = 50_000;

const CHANGED_MEANWHILE = say(
  'Something that you changed was also changed elsewhere, so nothing was saved. Both versions are below. Save again to keep yours.',
);

/** A browser sends each line break as CRLF. */
export const digestOf = (text: string): string => fingerprint(text.replace(/\r\n?/g, '\n'));

export function shownOf(fields: StoredFields = new Map()): Shown {
  return Object.fromEntries(
    [...fields].map(([name, { value }]) => [name, Array.isArray(value) ? value : digestOf(value)]),
  );
}

/** Nothing for a program that sends the fields alone. */
export function shownIn({ _shown }: Fields): Shown | undefined {
  if (typeof _shown !== 'string' || _shown.length > LONGEST_SHOWN) return undefined;
  try {
    return shownForm.parse(JSON.parse(_shown));
  } catch {
    return undefined;
  }
}

const setOf = (value: unknown): Set<unknown> => new Set([value ?? []].flat());

/** Each box counts by itself, so boxes never conflict. */
function mergeBoxes(sent: unknown, shown: unknown, now: string[]): unknown[] {
  const [ticked, before] = [setOf(sent), setOf(shown)];
  const kept = now.filter((value) => ticked.has(value) || !before.has(value));
  return [...new Set([...kept, ...[...ticked].filter((value) => !before.has(value))])];
}

/**
 * Gives the fields that the user left alone the values that are stored now, and returns the names of
 * those that would change nothing. Whatever it refuses, `body` then starts from what is stored now.
 */
export function merge(body: Fields, shown: Shown, stored: StoredFields): Set<string> {
  const unchanged = new Set<string>();
  const conflicts: Record<string, string> = {};
  const isAsShown = (name: string, text: string) => digestOf(text) === shown[name];
  for (const [name, { value, label }] of stored) {
    const sent = body[name];
    if (Array.isArray(value)) {
      const ticked = mergeBoxes(sent, shown[name], value);
      body[name] = ticked.length > 1 ? ticked : ticked[0];
      if (ticked.join() === value.join()) unchanged.add(name);
    } else if (typeof sent !== 'string') {
      body[name] ??= value;
      if (sent === undefined) unchanged.add(name);
    } else if (isAsShown(name, sent) || digestOf(sent) === digestOf(value)) {
      body[name] = value;
      unchanged.add(name);
    } else if (!isAsShown(name, value)) conflicts[name] = label ?? value;
  }

  const gone = Object.keys(shown).filter((name) => !stored.has(name));
  const homeless = gone.flatMap((name) => {
    const sent = body[name];
    if (typeof sent !== 'string' || Array.isArray(shown[name])) return [];
    body[name] = undefined;
    return isAsShown(name, sent) || sent === '' ? [] : [sent];
  });
  body._shown = JSON.stringify(shownOf(stored));

  const fields = Object.fromEntries(
    Object.entries(conflicts).map(([name, value]) => [
      name,
      value ? say('It has been changed to this meanwhile:') : say('It has been emptied meanwhile.'),
    ]),
  );
  if (homeless.length > 0) {
    const text = truncate(homeless.join(', '), 500);
    const reason = say('Nothing was saved, since this form no longer has a place for: {text}', {
      text,
    });
    throw new Refusal(409, reason, { fields, conflicts });
  }
  if (Object.keys(conflicts).length > 0)
    throw new Refusal(409, CHANGED_MEANWHILE, { fields, conflicts });
  return unchanged;
}
