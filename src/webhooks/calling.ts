import { createHmac } from 'node:crypto';
import { describeError } from '../base/errors.js';
import { postOutbound } from '../base/outbound.js';
import { SECOND } from '../base/time.js';
import { translator } from '../i18n/translator.js';
import type { Forum } from '../models/forum.js';
import { currentSite } from '../models/site/site.js';
import type { Attempt, Delivery } from '../models/webhooks/deliveries.js';
import { webhooksIn } from '../models/webhooks/hooks.js';
import { bodyOfCall } from './formats.js';
import { payloadOf } from './payloads.js';

/** By the Standard Webhooks scheme. */
function signedHeaders(
  secret: string,
  id: string,
  now: Date,
  body: string,
): Record<string, string> {
  const timestamp = String(Math.floor(now.getTime() / SECOND));
  const key = Buffer.from(secret.replace(/^whsec_/, ''), 'base64');
  const signature = createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64');
  return {
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': `v1,${signature}`,
  };
}

/** A chat service responds so for good once its webhook is deleted. A program may only be being deployed. */
const GONE_FROM_CHAT = [401, 404];

/** `Retry-After` gives seconds or a date. */
function waitAskedBy(statusCode: number, retryAfter = '', now: Date): number | undefined {
  const wait = /^[\d.]+$/.test(retryAfter)
    ? Number(retryAfter) * SECOND
    : Date.parse(retryAfter) - now.getTime();
  if (wait > 0) return wait;
  return statusCode === 429 ? 0 : undefined;
}

/** One attempt. */
export async function call(forum: Forum, delivery: Delivery): Promise<Attempt> {
  const [[hook], site] = [
    await webhooksIn(forum, forum.db.read, { id: delivery.webhookId }),
    await currentSite(forum),
  ];
  if (!hook?.url)
    return { state: 'failed', outcome: 'This webhook was saved under another SECRET' };
  const carried = await payloadOf(forum, site, hook, delivery);
  if (!carried) return { state: 'skipped', outcome: 'This webhook cannot see that any more' };
  const body = bodyOfCall(
    hook,
    delivery,
    carried,
    translator(site.settings.language, site.wording),
  );
  try {
    const { statusCode = 0, headers } = await postOutbound(new URL(hook.url), {
      headers: {
        'Content-Type': 'application/json',
        'User-Agent': 'Stoa',
        ...signedHeaders(hook.secret, delivery.messageId, forum.now(), body),
      },
      body,
      allowed: forum.config.outboundAllow,
      timeoutMs: forum.timeoutMs,
    });
    return {
      state: statusCode >= 200 && statusCode < 300 ? 'delivered' : 'failed',
      outcome: `HTTP ${statusCode}${headers.location ? ', and redirects are not followed' : ''}`,
      retryAfter: waitAskedBy(statusCode, headers['retry-after'], forum.now()),
      isGone: statusCode === 410 || (hook.format !== 'json' && GONE_FROM_CHAT.includes(statusCode)),
    };
  } catch (error) {
    return { state: 'failed', outcome: describeError(error) };
  }
}
