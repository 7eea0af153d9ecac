// What a browser needs to install the forum as an app.

import { readFile } from 'node:fs/promises';
import { cached } from '../base/cache.js';
import { fingerprint } from '../base/digest.js';
import { packagePath } from '../base/files.js';
import { found } from '../base/refusal.js';
import { convertImage } from '../content/images/converting.js';
import { APP_ICON_SIZES } from '../content/images/formats.js';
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

export const icon: Controller = async ({ forum, site, pathId }) => {
  const size = found(APP_ICON_SIZES.find((each) => each === pathId()));
  const { logoVersion, faviconVersion } = site.settings;
  const version = faviconVersion || logoVersion;
  const convert = async () =>
    convertImage('appIcons', await findLogo(forum, faviconVersion ? 'favicon' : 'logo'));
  // Protected, so that a crawler cannot push them out and have them converted again.
  const content = version
    ? found((await cached(forum.cache, 'app icons', version, convert, true))[size])
    : await readFile(packagePath(`dist/icons/app-${size}.png`));
  return file({ type: 'image/png', content, version: version || 'default', shared: true });
};
