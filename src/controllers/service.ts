import { found } from '../base/refusal.js';
import { accentStyles } from '../content/accent.js';
import { findLogo } from '../models/administration/settings.js';
import { assets } from '../web/assets.js';
import type { Controller } from '../web/context.js';
import { file } from '../web/replies.js';

/** Every request asks the database for the site's version, so getting here shows that it answers. */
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

export const logo: Controller = async ({ forum, site }) =>
  file({
    type: 'image/png',
    content: await findLogo(forum),
    version: site.settings.logoVersion,
    shared: true,
  });
