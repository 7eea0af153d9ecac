import { found } from '../base/refusal.js';
import { accentStyles } from '../content/accent.js';
import { findLogo, type LogoName } from '../models/settings/logos.js';
import { assets } from '../web/assets.js';
import type { Controller } from '../web/context.js';
import { file } from '../web/results.js';

/** Every request asks the database for the site's version, so getting here shows that it responds. */
export const health: Controller = () => file({ type: 'text/plain', content: 'ok\n' });

export const asset: Controller = ({ params }) =>
  file({ ...found(assets.get(String(params.name))), shared: true });

/** The CSP allows no inline style, so the owner's colour is a stylesheet. */
export const accent: Controller = ({ site: { settings } }) =>
  file({
    type: 'text/css',
    content: accentStyles(settings.accent),
    version: settings.accent.slice(1),
    shared: true,
  });

export const stylesheet: Controller = ({ site: { texts, settings } }) => {
  const { body, version } = found(settings.useStylesheet ? texts.stylesheet : undefined);
  return file({ type: 'text/css', content: body, version, shared: true });
};

export function logo(name: LogoName): Controller {
  return async ({ forum, site }) =>
    file({
      type: 'image/png',
      content: await findLogo(forum, name),
      version: site.settings[`${name}Version`],
      shared: true,
    });
}
