import { readFileSync } from 'node:fs';
import { packagePath } from '../base/files.js';
import { CATALOGUE_NAMES } from './locales.js';

/** Texts by their English. */
export type Catalogue = Map<string, string>;

/** Reads the file each time. Translators' tools write an empty text for a missing one. */
export function readCatalogue(name: string): Catalogue {
  const json = readFileSync(packagePath(`views/locales/${name}.json`), 'utf8');
  const entries = Object.entries(JSON.parse(json) as Record<string, string>);
  return new Map(entries.filter(([, text]) => text));
}

const excerpts = new Map<string[], Catalogue[]>();

/** These texts in each language, without keeping the rest of any. Pass a constant, by which the result is kept. */
export function inEveryLanguage(texts: string[]): Catalogue[] {
  const known =
    excerpts.get(texts) ??
    CATALOGUE_NAMES.map(readCatalogue).map(
      (all) => new Map(texts.map((english) => [english, all.get(english) ?? english])),
    );
  excerpts.set(texts, known);
  return known;
}
