// Checks a translation, or an owner's wording, against its English text.

import { isArgumentElement, isPluralElement } from '@formatjs/icu-messageformat-parser';
import {
  parseMessage,
  placeholdersIn,
  say,
  type Message,
  type Placeholder,
} from '../base/message.js';

/** Those that counts below a million take. French has one more for millions, which `other` can serve. */
export function pluralFormsOf(language: string): string[] {
  const rules = new Intl.PluralRules(language);
  const forms = new Set(Array.from({ length: 200 }, (_, count) => rules.select(count))).add(
    'other',
  );
  return (['zero', 'one', 'two', 'few', 'many', 'other'] as const).filter((form) =>
    forms.has(form),
  );
}

/** Nothing unless all are `{name}` or `{count, plural, …}`. */
function placeholdersOf(text: string): Placeholder[] | undefined {
  try {
    const all = placeholdersIn(parseMessage(text));
    const isKnown = (each: Placeholder) =>
      isArgumentElement(each) || (isPluralElement(each) && each.pluralType === 'cardinal');
    return all.every(isKnown) ? all : undefined;
  } catch {
    return undefined;
  }
}

const namesOf = (placeholders: Placeholder[] = []) => placeholders.map(({ value }) => `{${value}}`);

export function faultIn(text: string, english: string, language: string): Message | undefined {
  const placeholders = placeholdersOf(text);
  if (!placeholders)
    return say('The curly brackets are not right. Copy them from the original text.');
  const [wanted, given] = [namesOf(placeholdersOf(english)), namesOf(placeholders)];
  const missing = wanted.find((placeholder) => !given.includes(placeholder));
  if (missing) return say('Keep {placeholder} in the text.', { placeholder: missing });
  const unknown = given.find((placeholder) => !wanted.includes(placeholder));
  if (unknown) return say('This text has no {placeholder}.', { placeholder: unknown });
  const plurals = placeholders.filter(isPluralElement);
  const forms = plurals.length > 0 ? pluralFormsOf(language) : [];
  const isComplete = plurals.every(({ options }) => forms.every((form) => form in options));
  if (!isComplete) return say('A plural needs these forms: {forms}.', { forms: forms.join(', ') });
}
