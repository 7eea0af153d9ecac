export type Values = Record<string, string | number | Message>;

/** Words for a person, kept apart from their values so that they can be translated. */
export interface Message {
  text: string;
  values?: Values;
}

export function say(text: string, values?: Values): Message {
  return { text, values };
}

export type Translator = (message: string | Message, values?: Values) => string;

/** Translates by a catalogue, and fills in `{name}`. In `one|other`, the value named `count` picks the form. */
export function createTranslator(language: string, catalogue?: Map<string, string>): Translator {
  const numbers = new Intl.NumberFormat(language);
  const plurals = new Intl.PluralRules(language);

  function format(english: string, values: Values = {}): string {
    const text = catalogue?.get(english) ?? english;
    if (!text.includes('{')) return text;
    const [one = text, other = one] = 'count' in values ? text.split('|') : [];
    const form = one !== other && plurals.select(Number(values.count)) === 'one' ? one : other;
    return form.replace(/\{(\w+)\}/g, (slot, name: string) => {
      const value = values[name] ?? slot;
      // Templates also pass a macro's output, which is an object too.
      if (typeof value === 'object' && 'text' in value) return format(value.text, value.values);
      return typeof value === 'number' ? numbers.format(value) : value;
    });
  }

  return (message, values) =>
    typeof message === 'string'
      ? format(message, values)
      : format(message.text, { ...values, ...message.values });
}

export const inEnglish = createTranslator('en');
