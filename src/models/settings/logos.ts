// The forum's own pictures. Each is stored as a PNG, whatever it came as.

import { fingerprint } from '../../base/digest.js';
import { found } from '../../base/refusal.js';
import { convertImage } from '../../content/images/converting.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import type { Settings } from '../site/settings.js';

export const LOGOS = {
  logo: { id: 1, shape: 'logo', path: 'logo' },
  darkLogo: { id: 2, shape: 'logo', path: 'dark-logo' },
  favicon: { id: 3, shape: 'favicon', path: 'favicon' },
} as const;

export type LogoName = keyof typeof LOGOS;

export const LOGO_NAMES = Object.keys(LOGOS) as LogoName[];

export function convertLogo(name: LogoName, upload: Buffer): Promise<Buffer> {
  return convertImage(LOGOS[name].shape, upload, name);
}

/** Without a picture, removes it. Returns the setting that must change with it. */
export async function storeLogo(
  tx: Transaction,
  name: LogoName,
  png?: Buffer,
): Promise<Partial<Settings>> {
  const { id } = LOGOS[name];
  await tx.logo.deleteMany({ where: { id } });
  if (png) await tx.logo.create({ data: { id, png: new Uint8Array(png) } });
  return { [`${name}Version`]: png ? fingerprint(png) : '' };
}

export async function findLogo(forum: Forum, name: LogoName): Promise<Buffer> {
  return Buffer.from(
    found(await forum.db.read.logo.findUnique({ where: { id: LOGOS[name].id } })).png,
  );
}
