import type { Message } from '../base/message.js';
import type { Refusal } from '../base/refusal.js';
import type { Fields } from './context.js';
import { shownIn, shownOf, type StoredFields } from './merging.js';

/** What the form macros show: what was typed if the form was sent, else the given default. */
export interface FormState {
  refusal?: Refusal;
  /** Whether this page is the response to a POST. */
  wasSent: boolean;
  /** Says which form follows: a box that is missing from a POST was unticked only in the form that was sent. */
  open(action: string): string;
  /** Ends that form, and gives its action. */
  close(): string;
  value(name: string, fallback?: string | number): string;
  isChecked(name: string, value: string | number, fallback: boolean): boolean;
  error(name: string): Message | undefined;
  /** What a field has come to hold while its form was open. */
  conflict(name: string): string | undefined;
  /** Each field notes what is stored, so that an edit can tell later what its user changed. */
  note(name: string, value: string | number | undefined, label?: string): string;
  noteBox(name: string, value: string | number, isTicked: boolean): string;
  /** By the forms' actions. */
  stored: Map<string, StoredFields>;
  /** What an edit's form carries of the values that it started from. */
  shown(): string;
}

/** The fields that take effort to type, and so are given back even when their form cannot be. */
export const WRITTEN_FIELDS = [
  'recipients',
  'title',
  'tags',
  'displayName',
  'description',
  'reason',
  'bio',
  'body',
  'pollQuestion',
  'pollOptions',
];

export function writtenText(body: Fields): Record<string, string> {
  const entries = WRITTEN_FIELDS.map((name) => [name, body[name]] as const);
  return Object.fromEntries(
    entries.filter(
      (entry): entry is [string, string] => typeof entry[1] === 'string' && entry[1] !== '',
    ),
  );
}

export function formState(sent: Fields = {}, refusal?: Refusal, sentTo?: string): FormState {
  let action = '';
  let fields: StoredFields = new Map();
  const stored: FormState['stored'] = new Map();
  return {
    refusal,
    stored,
    wasSent: sentTo !== undefined,
    value(name, fallback = '') {
      const typed = sent[name];
      return typeof typed === 'string' ? typed : String(fallback);
    },
    open(path) {
      action = path.replace(/\?.*/, '');
      fields = new Map();
      stored.set(action, fields);
      return '';
    },
    close() {
      fields = new Map();
      return action;
    },
    isChecked: (name, value, fallback) =>
      action === sentTo || (!sentTo && name in sent)
        ? [sent[name]].flat().includes(String(value))
        : fallback,
    error: (name) => refusal?.details.fields?.[name],
    conflict: (name) => refusal?.details.conflicts?.[name],
    note(name, value, label) {
      fields.set(name, { value: String(value ?? ''), label });
      return '';
    },
    noteBox(name, value, isTicked) {
      const ticked = [fields.get(name)?.value ?? []].flat();
      fields.set(name, { value: isTicked ? [...ticked, String(value)] : ticked });
      return '';
    },
    shown: () =>
      JSON.stringify({
        ...shownOf(stored.get(action)),
        ...(action === (sentTo ?? action) && shownIn(sent)),
      }),
  };
}
