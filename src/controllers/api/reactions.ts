import { setReaction } from '../../models/posts/likes.js';
import { REACTIONS } from '../../models/posts/reactions.js';
import { operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';
import { idOf } from '../../web/params.js';

const setting = (isGiven: boolean) => (context: Context) =>
  setReaction(context.forum, context.viewer, idOf(context), String(context.params.emoji), isGiven);

export const create = operation(
  { name: 'addReaction', summary: `React to a post with one of ${REACTIONS.join(' ')}` },
  setting(true),
);

export const destroy = operation(
  { name: 'removeReaction', summary: 'Take a reaction back' },
  setting(false),
);
