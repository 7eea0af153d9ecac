import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createTransport } from 'nodemailer';
import nunjucks from 'nunjucks';
import { z } from 'zod';
import { packagePath } from '../base/package-path.js';
import type { Config } from '../config/config.js';
import { isLoopback } from '../config/variables.js';
import { type Channel, type Letter, Undelivered } from './channel.js';
import { greetingName } from './smtp-greeting.js';
import { isPermanentFailure } from './smtp-replies.js';

const ADVICE: Record<string, string> = {
  EDNS: 'The mail server’s name could not be looked up. Check the host in SMTP_URL.',
  ETIMEDOUT:
    'The mail server did not answer in time. Check the host and port in SMTP_URL; port 465 needs smtps://.',
  ETLS: 'The mail server did not offer a working TLS connection, which a password or requireTLS needs.',
  EPROTOCOL: 'The mail server turned the connection down, or what answered is no mail server.',
  EAUTH: 'The mail server refused the user name or password in SMTP_URL.',
  EENVELOPE:
    'The mail server refused the sender or the recipient. Check MAIL_FROM and the address.',
  EMESSAGE: 'The mail server refused the message.',
  EABORT: 'The mail server took too long over the message.',
};
const UNREACHABLE =
  'The mail server could not be reached. Check the host, the port, smtp:// or smtps://, and its certificate.';

const smtpError = z.object({
  message: z.string(),
  code: z.string().catch(''),
  command: z.string().catch(''),
  response: z.string().catch(''),
});

const html = nunjucks.compile(
  readFileSync(packagePath('views/mail/letter.njk'), 'utf8'),
  new nunjucks.Environment(null, { autoescape: true }),
);

function explain(error: unknown): never {
  const { message, code, command, response } = smtpError.parse(error);
  const isFinal = isPermanentFailure(command, response);
  throw new Undelivered(`${ADVICE[code] ?? UNREACHABLE} (${message.slice(0, 300)})`, isFinal);
}

function headersOf({ unsubscribe }: Letter): Record<string, string> {
  return {
    'Auto-Submitted': 'auto-generated',
    ...(unsubscribe && {
      'List-Unsubscribe': `<${unsubscribe.url}>`,
      'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click',
    }),
  };
}

function textOf({ paragraphs, quotation, link, unsubscribe }: Letter): string {
  const links = [link, unsubscribe].map((each) => each && `${each.label}:\n${each.url}`);
  return [...paragraphs, quotation?.replace(/^/gm, '> '), ...links].filter(Boolean).join('\n\n');
}

export function smtp(
  { url, from }: NonNullable<Config['mail']>,
  origin: string,
  timeoutMs: number,
): Channel {
  const { hostname } = new URL(origin);
  const transport = createTransport({
    url,
    name: greetingName(hostname, from),
    requireTLS: new URL(url).username !== '' && !isLoopback(url),
    // Nothing leaves the machine, and a local relay's certificate seldom names localhost.
    ignoreTLS: isLoopback(url),
    dnsTimeout: timeoutMs,
    connectionTimeout: timeoutMs,
    greetingTimeout: timeoutMs,
    // A server may scan a mail before it answers. Giving up then would deliver it twice.
    socketTimeout: 4 * timeoutMs,
  });

  /** nodemailer's own limits are for each step, and a slow server can use them all. */
  async function inTime(
    limit: number,
    work: (signal: AbortSignal) => Promise<unknown>,
  ): Promise<void> {
    const signal = AbortSignal.timeout(limit);
    const timeout = once(signal, 'abort').then(() =>
      Promise.reject(Object.assign(new Error('Timeout'), { code: 'ETIMEDOUT' })),
    );
    await Promise.race([timeout, work(signal)]).catch(explain);
  }

  return {
    probe: () => inTime(timeoutMs, () => transport.verify()),
    send: (address, letter, id) =>
      inTime(5 * timeoutMs, (signal) =>
        transport.sendMail({
          signal,
          from: from ?? { name: letter.forumName, address: `forum@${hostname}` },
          to: { name: '', address },
          subject: `[${letter.forumName}] ${letter.subject}`,
          messageId: `<${id}@${hostname}>`,
          inReplyTo: letter.threadKey && `<${letter.threadKey}@${hostname}>`,
          references: letter.threadKey && `<${letter.threadKey}@${hostname}>`,
          headers: headersOf(letter),
          text: textOf(letter),
          html: html.render(letter),
        }),
      ),
  };
}
