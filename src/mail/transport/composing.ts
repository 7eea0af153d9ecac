// Turns a letter into the headers and the two bodies of a mail.

import { readFileSync } from 'node:fs';
import type { SendMailOptions } from 'nodemailer';
import nunjucks from 'nunjucks';
import { packagePath } from '../../base/files.js';
import { directionOf } from '../../i18n/locales.js';
import type { Letter } from './channel.js';

const template = nunjucks.compile(
  readFileSync(packagePath('views/mail/letter.njk'), 'utf8'),
  new nunjucks.Environment(null, { autoescape: true }),
);

function headersOf(
  { list, inReplyTo, unsubscribe }: Letter,
  hostname: string,
): Record<string, string> {
  return {
    'Auto-Submitted': inReplyTo === undefined ? 'auto-generated' : 'auto-replied',
    // Exchange goes by this one instead. Reports of failure are still wanted.
    'X-Auto-Response-Suppress': 'OOF, AutoReply, RN, NRN',
    ...(list && { 'List-Id': `<${list}.${hostname}>` }),
    ...(unsubscribe && {
      'List-Unsubscribe': `<${unsubscribe.url}>`,
      'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click',
    }),
  };
}

function textOf({ paragraphs, content, entries = [], link, hint, unsubscribe }: Letter): string {
  const [onward, stop] = [link, unsubscribe].map((each) => each && `${each.label}:\n${each.url}`);
  const threads = entries.map(({ title, details, excerpt, url }) =>
    [title, details, excerpt, url].filter(Boolean).join('\n'),
  );
  return [...paragraphs, content?.text, ...threads, onward, hint, stop]
    .filter(Boolean)
    .join('\n\n');
}

function senderOf(
  { forumName, authorName }: Letter,
  hostname: string,
  from?: string,
): SendMailOptions['from'] {
  const address = from ? (/<(.*)>/.exec(from)?.[1] ?? from) : `forum@${hostname}`;
  // A name that looks like an address would pass for the sender's.
  if (authorName) return { name: `${authorName.replace(/[@<>]/g, ' ')} (${forumName})`, address };
  return from ?? { name: forumName, address };
}

export function composeMail(
  letter: Letter,
  id: string,
  hostname: string,
  from?: string,
): SendMailOptions {
  const references = letter.inReplyTo
    ? [letter.inReplyTo]
    : letter.references?.map((key) => `<${key}@${hostname}>`);
  return {
    from: senderOf(letter, hostname, from),
    replyTo: letter.replyTo && { name: letter.forumName, address: letter.replyTo },
    subject: `[${letter.forumName}] ${letter.subject}`,
    messageId: `<${letter.key ?? id}@${hostname}>`,
    inReplyTo: references?.at(-1),
    references,
    headers: headersOf(letter, hostname),
    text: textOf(letter),
    html: template.render({ ...letter, direction: directionOf(letter.language) }),
  };
}
