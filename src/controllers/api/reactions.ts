import { setReaction } from '../../models/posts/likes.js';
import { REACTIONS } from '../../models/posts/reactions.js';
import { operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';

const setting =
  (isGiven: boolean) =>
  ({ forum, viewer, pathId, params }: Context) =>
    setReaction(forum, viewer, pathId(), String(params.emoji), isGiven);

export const create = operation(
  { name: 'addReaction', summary: `React to a post with one of ${REACTIONS.join(' ')}` },
  setting(true),
);

export const destroy = operation(
  { name: 'removeReaction', summary: 'Take a reaction back' },
  setting(false),
);
