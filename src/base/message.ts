import {
  isLiteralElement,
  isPluralElement,
  isPoundElement,
  parse,
  type MessageFormatElement,
} from '@formatjs/icu-messageformat-parser';
import { IntlMessageFormat, type Formatters } from 'intl-messageformat';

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

/** Texts are in ICU MessageFormat. Angle brackets in them are only text. */
export const parseMessage = (text: string): MessageFormatElement[] =>
  parse(text, { ignoreTag: true, requiresOtherClause: false });

export type Placeholder = Extract<MessageFormatElement, { value: string }>;

/** Those inside a plural's forms too. */
export function placeholdersIn(elements: MessageFormatElement[]): Placeholder[] {
  return elements.flatMap((element) => {
    if (isLiteralElement(element) || isPoundElement(element)) return [];
    const forms = isPluralElement(element) ? Object.values(element.options) : [];
    return [element, ...placeholdersIn(forms.flatMap(({ value }) => value))];
  });
}

export function createTranslator(
  language: string,
  lookUp?: (english: string) => string | undefined,
): Translator {
  const numbers = new Intl.NumberFormat(language);
  const compiled = new Map<string, (values: Values) => string>();
  // Shared, or each text would make its own. One that is still English has English plurals.
  const [own, untranslated] = [language, 'en'].map((locale): Formatters => {
    const plurals = new Intl.PluralRules(locale);
    return {
      getNumberFormat: () => numbers,
      getPluralRules: () => plurals,
      getDateTimeFormat: Intl.DateTimeFormat,
    };
  });

  function show(value: Values[string]): string {
    if (typeof value === 'number') return numbers.format(value);
    // Templates also pass a macro's output, which is an object too.
    return typeof value === 'object' && 'text' in value ? format(value.text, value.values) : value;
  }

  function compile(text: string, formatters?: Formatters): (values: Values) => string {
    const elements = parseMessage(text);
    const message = new IntlMessageFormat(elements, language, undefined, { formatters });
    const placeholders = placeholdersIn(elements);
    const counts = placeholders.filter(isPluralElement).map(({ value }) => value);
    return (values) => {
      const shown: Record<string, string | number> = {};
      for (const { value: name } of placeholders)
        shown[name] = counts.includes(name)
          ? Number(values[name])
          : show(values[name] ?? `{${name}}`);
      // It comes in parts if a value is an object, as a macro's output is.
      const parts = message.format<string>(shown);
      return Array.isArray(parts) ? parts.join('') : parts;
    };
  }

  function format(english: string, values?: Values): string {
    const text = lookUp?.(english) ?? english;
    // One without values can hold a library's words, which are no pattern.
    if (!values || !text.includes('{')) return text;
    try {
      let fill = compiled.get(text);
      if (!fill) compiled.set(text, (fill = compile(text, text === english ? untranslated : own)));
      return fill(values);
    } catch (error) {
      if (text === english) throw error;
      // A faulty wording must not take down the page on which the owner can mend it.
      return inEnglish(english, values);
    }
  }

  return (message, values) =>
    typeof message === 'string'
      ? format(message, values)
      : format(message.text, (values ?? message.values) && { ...values, ...message.values });
}

export const inEnglish: Translator = createTranslator('en');
