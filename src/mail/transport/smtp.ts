import { once } from 'node:events';
import { createTransport } from 'nodemailer';
import { z } from 'zod';
import type { Config } from '../../config/config.js';
import { isLoopback } from '../../config/urls.js';
import { Undelivered, type Channel } from './channel.js';
import { composeMail } from './composing.js';
import { greetingName } from './smtp-greeting.js';
import { isBadAddress, isPermanentFailure } from './smtp-replies.js';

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

function explain(error: unknown): never {
  const { message, code, command, response } = smtpError.parse(error);
  const isFinal = isPermanentFailure(command, response);
  const words = `${ADVICE[code] ?? UNREACHABLE} (${message.slice(0, 300)})`;
  throw new Undelivered(words, isFinal, isFinal && command === 'RCPT TO' && isBadAddress(response));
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
    // A server may scan a mail before it responds. Giving up then would deliver it twice.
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
          to: { name: '', address },
          envelope: letter.returnPath ? { from: letter.returnPath, to: [address] } : undefined,
          ...composeMail(letter, id, hostname, from),
        }),
      ),
  };
}
