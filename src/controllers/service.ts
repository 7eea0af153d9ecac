import { found } from '../refusal.js';
import { assets } from '../web/assets.js';
import type { Controller } from '../web/context.js';
import { file } from '../web/replies.js';

/** Every request asks the database for the site's version, so getting here shows that it answers. */
export const health: Controller = () => file({ type: 'text/plain', content: 'ok\n' });

export const asset: Controller = ({ params }) =>
  file({ ...found(assets.get(String(params.name))), shared: true });
