// The body of a call. In a chat, what members wrote must neither ping anyone nor turn into markup.

import { say, type Translator } from '../base/message.js';
import { truncate } from '../content/text.js';
import { TEST_EVENT, type Delivery } from '../models/webhooks/deliveries.js';
import { WEBHOOK_EVENTS, type Webhook, type WebhookEvent } from '../models/webhooks/hooks.js';
import type { Payload } from './payloads.js';

/** An invisible space after each @, for the programs that take Slack's format but find mentions in plain text. */
const defused = (text: string): string => text.replaceAll('@', '@\u200B');

function forSlack(headline: string, { title, author, text, url }: Payload): object {
  const escaped = (words: string) =>
    defused(words).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const lines = [title, author, text].flatMap((line) => (line ? escaped(line) : []));
  const link = url ? `<${url}|${escaped(headline)}>` : escaped(headline);
  return {
    text: [link, ...lines].join('\n'),
    blocks: [
      { type: 'section', text: { type: 'mrkdwn', text: `*${link}*`, verbatim: true } },
      ...(lines.length > 0
        ? [
            {
              type: 'section',
              text: { type: 'plain_text', text: truncate(lines.join('\n'), 1500), emoji: false },
            },
          ]
        : []),
    ],
    unfurl_links: false,
  };
}

function forDiscord(headline: string, { title, author, text, url }: Payload): object {
  const escaped = (words: string) => defused(words).replace(/[\\*_~`|<>[\]#]/g, '\\$&');
  const embed = {
    title: truncate(escaped(title ?? headline), 256),
    url,
    author: author && { name: defused(author) },
    description: text && escaped(text),
  };
  return { content: headline, embeds: url ? [embed] : [], allowed_mentions: { parse: [] } };
}

export function bodyOfCall(
  { format }: Webhook,
  { event, createdAt }: Delivery,
  carried: Payload,
  t: Translator,
): string {
  if (format === 'json')
    return JSON.stringify({ type: event, timestamp: createdAt, data: carried.data });
  const headline = t(
    event === TEST_EVENT ? say('This webhook works.') : WEBHOOK_EVENTS[event as WebhookEvent],
  );
  return JSON.stringify((format === 'slack' ? forSlack : forDiscord)(headline, carried));
}
