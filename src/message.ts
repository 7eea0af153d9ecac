import { catalogueOf } from './locales.js';

export type Values = Record<string, string | number | Message>;

/** Words for a person, kept apart from their values so that they can be translated. */
export interface Message {
  text: string;
  values?: Values;
}

export function say(text: string, values?: Values): Message {
  return { text, values };
}

function grammarOf(language: string) {
  return {
    numbers: new Intl.NumberFormat(language),
    plurals: new Intl.PluralRules(language),
    catalogue: catalogueOf(language),
  };
}

const grammars = new Map<string, ReturnType<typeof grammarOf>>();

/** Translates, and fills in `{name}`. In `one|other`, the value named `count` picks the form. */
export function format(english: string, values: Values = {}, language = 'en'): string {
  const grammar = grammars.get(language) ?? grammarOf(language);
  grammars.set(language, grammar);
  const text = grammar.catalogue.get(english) ?? english;
  const [one = text, other = one] = 'count' in values ? text.split('|') : [];
  const form =
    one !== other && grammar.plurals.select(Number(values.count)) === 'one' ? one : other;
  return form.replace(/\{(\w+)\}/g, (slot, name: string) => {
    const value = values[name] ?? slot;
    // Templates also pass a macro's output, which is an object too.
    if (typeof value === 'object' && 'text' in value)
      return format(value.text, value.values, language);
    return typeof value === 'number' ? grammar.numbers.format(value) : value;
  });
}

export type Translator = (message: string | Message, values?: Values) => string;

export function translator(language: string): Translator {
  return (message, values) =>
    typeof message === 'string'
      ? format(message, values, language)
      : format(message.text, { ...values, ...message.values }, language);
}
