// What a browser needs to install the forum as an app.

import { readFile } from 'node:fs/promises';
import { fingerprint } from '../base/digest.js';
import { packagePath } from '../base/files.js';
import { found } from '../base/refusal.js';
import { convertImage } from '../content/images/converting.js';
import { APP_ICON_SIZES } from '../content/images/formats.js';
import type { Forum } from '../models/forum.js';
import { findLogo } from '../models/settings/logos.js';
import type { Controller } from '../web/context.js';
import { appIconPath } from '../web/paths.js';
import { file } from '../web/results.js';

export const manifest: Controller = ({ forum: { config }, site: { settings } }) => {
  const content = JSON.stringify({
    name: settings.name,
    description: settings.description,
    start_url: `${config.mount}/`,
    scope: `${config.mount}/`,
    display: 'standalone',
    theme_color: settings.accent,
    background_color: '#fcfbf8',
    icons: APP_ICON_SIZES.map((size) => ({
      src: config.mount + appIconPath(settings, size),
      sizes: `${size}x${size}`,
      type: 'image/png',
    })),
  });
  return file({
    type: 'application/manifest+json',
    content,
    version: fingerprint(content),
    shared: true,
  });
};

type Icons = Promise<Record<number, Buffer>>;

/** Not in the cache, from which crawlers could push them. Requests that come together share one conversion. */
const ownIcons = new WeakMap<Forum, { version: string; icons: Icons }>();

function iconsFrom(forum: Forum, name: 'favicon' | 'logo', version: string): Icons {
  const known = ownIcons.get(forum);
  if (known?.version === version) return known.icons;
  const icons = findLogo(forum, name).then((png) => convertImage('appIcons', png));
  ownIcons.set(forum, { version, icons });
  icons.catch(() => ownIcons.delete(forum));
  return icons;
}

export const icon: Controller = async ({ forum, site, pathId }) => {
  const size = found(APP_ICON_SIZES.find((each) => each === pathId()));
  const { logoVersion, faviconVersion } = site.settings;
  const version = faviconVersion || logoVersion;
  const content = version
    ? found((await iconsFrom(forum, faviconVersion ? 'favicon' : 'logo', version))[size])
    : await readFile(packagePath(`dist/icons/app-${size}.png`));
  return file({ type: 'image/png', content, version: version || 'default', shared: true });
};
