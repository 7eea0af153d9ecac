// The longer things that an owner writes. They are kept apart from the settings, which are read more often.

import { fingerprint } from '../../base/digest.js';
import type { Reader, Transaction } from '../../db/database.js';

export const PAGES = ['about', 'rules', 'privacy', 'terms'] as const;

export type PageName = (typeof PAGES)[number];

export const TEXTS = [...PAGES, 'welcome', 'stylesheet'] as const;

export type TextName = (typeof TEXTS)[number];

/** `version` is a digest of the text. One that is not written is missing. */
export type Texts = Partial<Record<TextName, { body: string; version: string }>>;

export async function textsIn(db: Reader): Promise<Texts> {
  const rows = await db.siteText.findMany();
  return Object.fromEntries(
    rows.map(({ name, body }) => [name, { body, version: fingerprint(body) }]),
  );
}

/** Returns whether that changed it. */
export async function storeText(tx: Transaction, name: TextName, body: string): Promise<boolean> {
  if (((await tx.siteText.findUnique({ where: { name } }))?.body ?? '') === body) return false;
  await tx.siteText.deleteMany({ where: { name } });
  if (body) await tx.siteText.create({ data: { name, body } });
  return true;
}
