import { readableIn } from '../../access/rights.js';
import { say } from '../../base/message.js';
import { LIMITS } from '../../config/limits.js';
import { publicUrl } from '../../models/forum.js';
import { findFeedToken, renewFeedToken, revokeFeedToken } from '../../models/logins/feed-tokens.js';
import type { Controller } from '../../web/context.js';
import { flashOf } from '../../web/flash.js';
import { privateFeedPath } from '../../web/paths.js';
import { page, redirect } from '../../web/results.js';

const HERE = '/preferences/feed';

export const show: Controller = async (context) => {
  const { forum, site, viewer } = context;
  const token = flashOf(context).secret;
  const addressOf = (feed?: string) => token && publicUrl(forum, privateFeedPath(token, feed));
  return page('preferences/feed', {
    current: await findFeedToken(forum, viewer),
    address: addressOf(),
    categories: readableIn(site, viewer)
      .slice(0, LIMITS.railCategories)
      .map(({ id, name }) => ({ name, address: addressOf(`/categories/${id}/feed.xml`) })),
  });
};

export const create: Controller = async ({ forum, viewer }) => {
  const token = await renewFeedToken(forum, viewer);
  return redirect(HERE, say('Copy the address now. It will not be shown again.'), token);
};

export const destroy: Controller = async ({ forum, viewer }) => {
  await revokeFeedToken(forum, viewer);
  return redirect(HERE, say('Your private feed has been turned off.'));
};
