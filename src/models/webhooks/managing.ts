import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { demand, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { addressesOf, PrivateAddress } from '../../base/outbound.js';
import { withoutUndefined } from '../../base/records.js';
import { conflict, found, invalid } from '../../base/refusal.js';
import { seal } from '../../base/sealing.js';
import { LIMITS } from '../../config/limits.js';
import { auditedWrite } from '../audit/recording.js';
import { checkbox, id, line, many, onOrOff } from '../forms/fields.js';
import { idempotently } from '../forms/idempotency.js';
import type { Forum } from '../forum.js';
import {
  hostOf,
  WEBHOOK_EVENTS,
  WEBHOOK_FORMATS,
  webhooksIn,
  type Webhook,
  type WebhookEvent,
} from './hooks.js';

const A_URL = 'Enter a web address, like https://example.org.';

export const webhookForm = z.object({
  url: line(LIMITS.webhookUrl).refine(
    (url) => /^https?:\/\/\S+$/i.test(url) && URL.canParse(url),
    A_URL,
  ),
  events: many(
    z.enum(Object.keys(WEBHOOK_EVENTS) as WebhookEvent[], 'Choose from the list.'),
  ).refine(({ length }) => length > 0, 'Choose at least one.'),
  format: z.enum(WEBHOOK_FORMATS, 'Choose from the list.').optional(),
  categoryIds: many(id()).describe(
    'What it carries besides what guests can read. Each brings those inside it that are no more private.',
  ),
  isActive: onOrOff,
});

export const webhookEditForm = webhookForm.extend({ renewsSecret: checkbox });

type Input = z.infer<typeof webhookForm>;

const newSecret = (): string => `whsec_${randomBytes(32).toString('base64')}`;

/** Whoever could change a hook, or knows where it posts, could read what it carries. */
function mayManage(viewer: Viewer, { categoryIds }: Pick<Webhook, 'categoryIds'>): boolean {
  return viewer.tree.every(
    ({ id }) => !categoryIds.includes(id) || viewer.categories.read.includes(id),
  );
}

export async function listWebhooks(forum: Forum, viewer: Viewer): Promise<Webhook[]> {
  demand(viewer, 'settings.manage');
  return (await webhooksIn(forum, forum.db.read)).filter((hook) => mayManage(viewer, hook));
}

export async function findWebhook(
  forum: Forum,
  viewer: Viewer,
  id: number,
  db = forum.db.read,
): Promise<Webhook> {
  demand(viewer, 'settings.manage');
  return found((await webhooksIn(forum, db, { id })).find((hook) => mayManage(viewer, hook)));
}

/** Only for a clear error now. Each call checks again, and a name may not be set up yet. */
async function check(
  { config }: Forum,
  viewer: Viewer,
  { url, categoryIds }: Partial<Input>,
): Promise<void> {
  demand(viewer, 'settings.manage');
  if (categoryIds?.some((id) => !viewer.categories.read.includes(id)))
    throw invalid({ categoryIds: say('Choose from the list.') });
  if (!url) return;
  await addressesOf(new URL(url), config.outboundAllow).catch((error: unknown) => {
    if (error instanceof PrivateAddress)
      throw invalid({
        url: say(
          'That leads to {address}, which is not public. To call it, name it in OUTBOUND_ALLOW.',
          { address: error.address },
        ),
      });
  });
}

function rowOf({ config }: Forum, hook: Omit<Webhook, 'id' | 'createdAt' | 'waitsUntil'>) {
  return {
    url: seal(config.secret, hook.url),
    secret: seal(config.secret, hook.secret),
    format: hook.format,
    events: JSON.stringify(hook.events),
    categoryIds: JSON.stringify(hook.categoryIds),
    isActive: hook.isActive,
  };
}

function summaryOf(hook: Pick<Webhook, 'url' | 'events' | 'categoryIds'>): string {
  return `${hostOf(hook)}: ${hook.events.join(', ')}${hook.categoryIds.map((id) => `, category #${id}`).join('')}`;
}

export async function createWebhook(
  forum: Forum,
  viewer: Viewer,
  { format = 'json', isActive = true, ...input }: Input,
): Promise<number> {
  await check(forum, viewer, input);
  return auditedWrite(forum, viewer, (tx, audit) =>
    idempotently(forum, tx, viewer, async () => {
      if ((await tx.webhook.count()) >= LIMITS.webhooks)
        throw conflict(say('A forum can have at most {max} webhooks.', { max: LIMITS.webhooks }));
      const row = rowOf(forum, { ...input, format, isActive, secret: newSecret() });
      await audit('webhook.created', { detail: summaryOf(input) });
      return (await tx.webhook.create({ data: { ...row, createdAt: forum.now() } })).id;
    }),
  );
}

/** What is undefined stays as it is. */
export async function editWebhook(
  forum: Forum,
  viewer: Viewer,
  id: number,
  { renewsSecret, ...changes }: Partial<z.infer<typeof webhookEditForm>>,
): Promise<void> {
  await check(forum, viewer, changes);
  await auditedWrite(forum, viewer, async (tx, audit) => {
    const before = await findWebhook(forum, viewer, id, tx);
    const secret = (!renewsSecret && before.secret) || newSecret();
    const hook = { ...before, ...withoutUndefined(changes), secret };
    const waitsUntil = hook.url === before.url ? before.waitsUntil : null;
    await tx.webhook.update({ where: { id }, data: { ...rowOf(forum, hook), waitsUntil } });
    await audit('webhook.edited', { detail: summaryOf(hook) });
  });
}

export function deleteWebhook(forum: Forum, viewer: Viewer, id: number): Promise<void> {
  return auditedWrite(forum, viewer, async (tx, audit) => {
    await audit('webhook.deleted', { detail: summaryOf(await findWebhook(forum, viewer, id, tx)) });
    await tx.webhook.delete({ where: { id } });
  });
}
