import type { Message } from '../base/message.js';
import type { Refusal } from '../base/refusal.js';
import type { Fields } from './context.js';

/** What the form macros show: what was typed if the form was sent, else the given default. */
export interface FormState {
  refusal?: Refusal;
  /** Whether the form has come back with what was typed. */
  hasValues: boolean;
  /** Says which form follows: a box that is missing from a POST was unticked only in the form that was sent. */
  open(action: string): string;
  value(name: string, fallback?: string | number): string;
  isChecked(name: string, value: string | number, fallback: boolean): boolean;
  error(name: string): Message | undefined;
}

/** The fields that take effort to type, and so are given back even when their form cannot be. */
const WRITTEN_FIELDS = [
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

  return {
    refusal,
    hasValues: Object.keys(sent).length > 0,
    value(name, fallback = '') {
      const typed = sent[name];
      return typeof typed === 'string' ? typed : String(fallback);
    },
    open(path) {
      action = path.replace(/\?.*/, '');
      return '';
    },
    isChecked: (name, value, fallback) =>
      action === sentTo ? [sent[name]].flat().includes(String(value)) : fallback,
    error: (name) => refusal?.details.fields?.[name],
  };
}
