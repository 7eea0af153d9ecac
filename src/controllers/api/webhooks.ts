import { z } from 'zod';
import { slicedByCount } from '../../models/paging/cursors.js';
import { listDeliveries, resendDelivery, testWebhook } from '../../models/webhooks/deliveries.js';
import { categoriesOfHook, WEBHOOK_FORMATS, type Webhook } from '../../models/webhooks/hooks.js';
import {
  createWebhook,
  deleteWebhook,
  editWebhook,
  findWebhook,
  listWebhooks,
  webhookEditForm,
  webhookForm,
} from '../../models/webhooks/managing.js';
import { act, operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';
import { asList, listing, listOf } from './lists.js';
import { instant } from './resources.js';

const webhook = z
  .object({
    id: z.int(),
    url: z.string(),
    secret: z.string().describe('For checking calls by the Standard Webhooks scheme.'),
    format: z.string().meta({ enum: [...WEBHOOK_FORMATS] }),
    events: z.array(z.string()),
    categoryIds: z.array(z.int()),
    carriedCategoryIds: z.array(z.int()).describe('All the categories whose posts it sends.'),
    isActive: z.boolean(),
    createdAt: instant,
  })
  .meta({ id: 'Webhook' });

const delivery = z
  .object({
    id: z.int(),
    messageId: z.string().describe('Its webhook-id.'),
    event: z.string(),
    targetId: z.int(),
    state: z.string().meta({ enum: ['waiting', 'delivered', 'failed', 'skipped'] }),
    attempts: z.int(),
    outcome: z.string(),
    createdAt: instant,
    dueAt: instant.nullable(),
  })
  .meta({ id: 'WebhookDelivery' });

function asWebhook({ site }: Context, hook: Webhook): z.input<typeof webhook> {
  return { ...hook, carriedCategoryIds: categoriesOfHook(site, hook) };
}

async function readWebhook(context: Context, id: number): Promise<z.input<typeof webhook>> {
  return asWebhook(context, await findWebhook(context.forum, context.viewer, id));
}

export const index = operation(
  {
    name: 'listWebhooks',
    summary: 'List the webhooks',
    response: listOf(webhook.omit({ secret: true })),
  },
  async (context) =>
    asList(context, { items: await listWebhooks(context.forum, context.viewer) }, asWebhook),
);

export const show = operation(
  { name: 'getWebhook', summary: 'Read a webhook', response: webhook },
  (context) => readWebhook(context, context.pathId()),
);

export const create = operation(
  {
    name: 'createWebhook',
    summary: 'Add a webhook',
    input: webhookForm,
    response: webhook,
    creates: '/webhooks',
  },
  async (context, input) =>
    readWebhook(context, await createWebhook(context.forum, context.viewer, input)),
);

export const update = operation(
  {
    name: 'editWebhook',
    summary: 'Change a webhook, or replace its secret',
    input: webhookEditForm.partial(),
    response: webhook,
  },
  async (context, input) => {
    await editWebhook(context.forum, context.viewer, context.pathId(), input);
    return readWebhook(context, context.pathId());
  },
);

export const destroy = act('deleteWebhook', 'Delete a webhook, with its log', deleteWebhook);

export const deliveries = listing(
  {
    name: 'listWebhookDeliveries',
    summary: 'List a webhook’s deliveries, the newest first',
    item: delivery,
  },
  ({ forum, viewer, pathId }, query) =>
    slicedByCount(query, (window) => listDeliveries(forum, viewer, pathId(), window)),
  (_, row) => row,
);

export const test = operation(
  { name: 'testWebhook', summary: 'Send a test', response: delivery },
  ({ forum, viewer, pathId }) => testWebhook(forum, viewer, pathId()),
);

export const resend = operation(
  { name: 'resendWebhookDelivery', summary: 'Send a delivery again', response: delivery },
  ({ forum, viewer, pathId }) => resendDelivery(forum, viewer, pathId()),
);
