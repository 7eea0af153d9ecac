import { createTranslator, type Translator } from '../base/message.js';
import { catalogueOf } from './locales.js';

const translators = new Map<string, Translator>();

/** A language's catalogue is loaded when it is first used. */
export function translator(language: string): Translator {
  const known = translators.get(language) ?? createTranslator(language, catalogueOf(language));
  translators.set(language, known);
  return known;
}
