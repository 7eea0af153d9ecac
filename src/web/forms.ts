import type { Message } from '../message.js';
import type { Refusal } from '../refusal.js';
import type { Fields } from './context.js';

/** What the form macros show: what was typed if the form was sent, else the given default. */
export interface FormState {
  refusal?: Refusal;
  value(name: string, fallback?: string | number): string;
  isChecked(name: string, value: string | number, fallback: boolean): boolean;
  error(name: string): Message | undefined;
}

/** The fields that take effort to type, and so are given back even when their form cannot be. */
const WRITTEN_FIELDS = ['title', 'displayName', 'description', 'reason', 'body'];

export function writtenText(body: Fields): Record<string, string> {
  const entries = WRITTEN_FIELDS.map((name) => [name, body[name]] as const);
  return Object.fromEntries(
    entries.filter(
      (entry): entry is [string, string] => typeof entry[1] === 'string' && entry[1] !== '',
    ),
  );
}

export function formState(sent: Fields = {}, refusal?: Refusal): FormState {
  const wasSent = '_csrf' in sent;
  return {
    refusal,
    value(name, fallback = '') {
      const typed = sent[name];
      return typeof typed === 'string' ? typed : String(fallback);
    },
    isChecked: (name, value, fallback) =>
      wasSent ? [sent[name]].flat().includes(String(value)) : fallback,
    error: (name) => refusal?.details.fields?.[name],
  };
}
