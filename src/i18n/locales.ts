import { readFileSync } from 'node:fs';
import { packagePath } from '../base/package-path.js';
import { currentTimeZone, TIME_ZONES } from './time-zones.js';

export interface Locale {
  language: string;
  timeZone: string;
}

const languages = [
  { id: 'en-GB', name: 'English (United Kingdom)' },
  { id: 'en-US', name: 'English (United States)' },
  { id: 'zh-CN', name: '简体中文（模型翻译）' },
];

export const LOCALE_CHOICES = {
  languages,
  timeZones: TIME_ZONES.map((id) => ({
    id,
    name: id.replaceAll('_', ' '),
  })),
  currentTimeZone,
};

const baseOf = (tag: string): string => tag.toLowerCase().replace(/-.*/, '');

/** The first accepted language that we have. Among its regions, the exact one wins, then the forum's own. */
export function chooseLanguage(accepted: string[], fallback: string): string {
  const offered = [fallback, ...languages.map(({ id }) => id)];
  for (const tag of accepted) {
    const match =
      offered.find((id) => id.toLowerCase() === tag.toLowerCase()) ??
      offered.find((id) => baseOf(id) === baseOf(tag));
    if (match) return match;
  }
  return fallback;
}

/** Translations by their English text. */
export function catalogueOf(language: string): Map<string, string> {
  if (baseOf(language) === 'en') return new Map();
  const json = readFileSync(packagePath(`views/locales/${language}.json`), 'utf8');
  return new Map(Object.entries(JSON.parse(json) as Record<string, string>));
}
