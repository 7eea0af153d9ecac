import { z } from 'zod';
import { readableIn } from '../../access/rights.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { id, parse } from '../../models/forms/fields.js';
import { pagedWithoutTotal } from '../../models/paging/pages.js';
import {
  listDeliveries,
  resendDelivery,
  testWebhook,
  type Delivery,
} from '../../models/webhooks/deliveries.js';
import {
  carriesMembers,
  categoriesOfHook,
  hostOf,
  WEBHOOK_EVENTS,
  type Webhook,
} from '../../models/webhooks/hooks.js';
import {
  createWebhook,
  deleteWebhook,
  editWebhook,
  findWebhook,
  listWebhooks,
  webhookEditForm,
  webhookForm,
} from '../../models/webhooks/managing.js';
import type { Context, Controller } from '../../web/context.js';
import { page, redirect, type ControllerResult } from '../../web/results.js';

const HOME = '/admin/webhooks';

/** What a hook carries, as far as the viewer may know of it. */
function scopeOf({ site, viewer }: Context, hook: Webhook): object {
  const ids = categoriesOfHook(site, hook);
  const categories = readableIn(site, viewer).filter(({ isHeading }) => !isHeading);
  const carried = categories.filter(({ id }) => ids.includes(id));
  return {
    carried,
    missed: categories.filter(({ id }) => !ids.includes(id)),
    isSilent: carried.length === 0 && hook.events.some((name) => !name.startsWith('member.')),
    missesMembers:
      !carriesMembers(site, hook) && hook.events.some((name) => name.startsWith('member.')),
  };
}

function formData({ site, viewer }: Context): object {
  return {
    EVENTS: WEBHOOK_EVENTS,
    categories: readableIn(site, viewer),
    alwaysIds: categoriesOfHook(site, { categoryIds: [] }),
  };
}

function afterAttempt({ webhookId, state, outcome }: Delivery): ControllerResult {
  if (outcome && state !== 'delivered')
    throw new Refusal(422, say('The call was not delivered: {reason}', { reason: outcome }));
  return redirect(
    `${HOME}/${webhookId}`,
    state === 'delivered' ? say('The receiver has accepted it.') : undefined,
  );
}

export const index: Controller = async (context) => {
  const { forum, viewer } = context;
  const hooks = [];
  for (const hook of await listWebhooks(forum, viewer)) {
    const [last] = await listDeliveries(forum, viewer, hook.id, { skip: 0, take: 1 });
    hooks.push({ ...hook, ...scopeOf(context, hook), host: hostOf(hook), last });
  }
  return page('admin/webhooks/index', { hooks });
};

export const compose: Controller = (context) =>
  page('admin/webhooks/form', {
    ...formData(context),
    hook: { events: ['post.created'], categoryIds: [], isActive: true },
    carriedIds: [],
  });

export const create: Controller = async ({ forum, viewer, body }) =>
  redirect(
    `${HOME}/${await createWebhook(forum, viewer, parse(webhookForm, body))}`,
    say('The webhook has been saved. Send a test to try it.'),
  );

export const show: Controller = async (context) => {
  const { forum, viewer, pathId, pageNumber } = context;
  const hook = await findWebhook(forum, viewer, pathId());
  const deliveries = await pagedWithoutTotal(pageNumber, (window) =>
    listDeliveries(forum, viewer, hook.id, window),
  );
  return page('admin/webhooks/show', {
    hook,
    host: hostOf(hook),
    deliveries,
    ...scopeOf(context, hook),
  });
};

export const edit: Controller = async (context) => {
  const hook = await findWebhook(context.forum, context.viewer, context.pathId());
  return page('admin/webhooks/form', {
    ...formData(context),
    hook,
    carriedIds: categoriesOfHook(context.site, hook),
  });
};

export const update: Controller = async ({ forum, viewer, pathId, body }) => {
  const input = parse(webhookEditForm, body);
  await editWebhook(forum, viewer, pathId(), input);
  return redirect(`${HOME}/${pathId()}`, say('The webhook has been saved. Send a test to try it.'));
};

export const destroy: Controller = async ({ forum, viewer, pathId }) => {
  await deleteWebhook(forum, viewer, pathId());
  return redirect(HOME, say('The webhook has been deleted.'));
};

export const test: Controller = async ({ forum, viewer, pathId }) =>
  afterAttempt(await testWebhook(forum, viewer, pathId()));

export const resend: Controller = async ({ forum, viewer, body }) =>
  afterAttempt(
    await resendDelivery(forum, viewer, parse(z.object({ deliveryId: id() }), body).deliveryId),
  );
