// The owner's own words in place of any of Stoa's.

import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { fingerprint } from '../../base/digest.js';
import { found, invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { fold } from '../../content/text.js';
import { wordsIn } from '../../content/words.js';
import { readCatalogue } from '../../i18n/catalogues.js';
import { faultIn } from '../../i18n/faults.js';
import { CATALOGUE_NAMES } from '../../i18n/locales.js';
import { staffAction } from '../audit/recording.js';
import { line } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { currentSite, type Site } from '../site/site.js';

export const catalogueName = z.enum(CATALOGUE_NAMES, 'Choose from the list.');

export const textFilter = z.object({
  language: catalogueName.optional().catch(undefined),
  q: line(LIMITS.query).catch(''),
  reworded: z.literal('on').optional().catch(undefined),
});

export const rewordingForm = z.object({
  text: line(LIMITS.rewording).describe('Empty brings back the standard text.'),
});

export interface ForumText {
  /** Names the text in addresses. */
  key: string;
  language: string;
  english: string;
  standard: string;
  /** The owner's. */
  text: string | null;
}

export function textsOf({ wording }: Site, language: string): ForumText[] {
  const catalogue = readCatalogue(language);
  return [...readCatalogue('en').keys()].map((english) => ({
    key: fingerprint(english),
    language,
    english,
    standard: catalogue.get(english) ?? english,
    text: wording.get(language)?.get(english) ?? null,
  }));
}

/** The owner's words for a text that a later release changed or dropped. */
export interface LapsedText {
  english: string;
  text: string;
  /** Of today's texts, the one that shares most of its words. */
  closest: ForumText;
}

export function lapsedTextsOf(site: Site, language: string): LapsedText[] {
  const known = readCatalogue('en');
  const lapsed = [...(site.wording.get(language) ?? [])].filter(([english]) => !known.has(english));
  if (lapsed.length === 0) return [];
  const current = textsOf(site, language).map((text) => ({ text, words: wordsIn(text.english) }));
  return lapsed.map(([english, text]) => {
    const old = new Set(wordsIn(english));
    const likeness = ({ words }: { words: string[] }) =>
      words.filter((word) => old.has(word)).length / (words.length + old.size);
    const best = current.reduce((one, other) => (likeness(other) > likeness(one) ? other : one));
    return { english, text, closest: best.text };
  });
}

/** The shortest come first, so that a word finds its own button. */
export function searchTexts(
  texts: ForumText[],
  { q, reworded }: z.infer<typeof textFilter>,
): ForumText[] {
  // Someone who copies "3 replies" from a page is looking for the text with a placeholder.
  const words = fold(q).split(/[\s\d]+/);
  const matches = texts.filter(({ english, standard, text }) => {
    const all = fold(`${english} ${standard} ${text ?? ''}`);
    return (!reworded || text !== null) && words.every((word) => all.includes(word));
  });
  const shownLength = ({ text, standard }: ForumText) => (text ?? standard).length;
  return q ? matches.sort((a, b) => shownLength(a) - shownLength(b)) : matches;
}

export function findText(site: Site, { language, key }: Record<string, unknown>): ForumText {
  const texts = textsOf(site, found(catalogueName.safeParse(language).data));
  return found(texts.find((text) => text.key === key));
}

export async function reword(
  forum: Forum,
  viewer: Viewer,
  { language, english, standard }: ForumText,
  text: string,
): Promise<void> {
  const isOwn = text !== '' && text !== standard;
  const fault = isOwn && faultIn(text, english, language);
  if (fault) throw invalid({ text: fault });
  const replaced = lapsedTextsOf(await currentSite(forum), language)
    .filter(({ closest }) => closest.english === english)
    .map((lapsed) => lapsed.english);
  await staffAction(forum, viewer, 'settings.manage', async (tx, audit) => {
    await tx.rewording.deleteMany({ where: { language, english: { in: [english, ...replaced] } } });
    if (isOwn) await tx.rewording.create({ data: { language, english, text } });
    await audit('text.reworded', { detail: `${standard} → ${text || standard}` });
  });
}
