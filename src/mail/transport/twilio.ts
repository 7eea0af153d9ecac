import { z } from 'zod';
import type { Config } from '../../config/config.js';
import { Undelivered, type Channel } from './channel.js';

/** Twilio's codes for a number that is invalid, in a barred region, unverified, opted out, unreachable, no mobile or a landline. */
const BAD_RECIPIENT = [21211, 21408, 21608, 21610, 21612, 21614, 21635];

/** Seconds. Twilio would otherwise hold a code for hours after it has expired, and charge for it. */
const ValidityPeriod = '600';

const twilioError = z
  .object({ code: z.number(), message: z.string() })
  .catch({ code: 0, message: 'no details' });

export function twilio(
  { baseUrl, accountSid, authToken, from }: NonNullable<Config['sms']>,
  timeoutMs: number,
): Channel {
  const messages = `${baseUrl.replace(/\/$/, '')}/2010-04-01/Accounts/${accountSid}/Messages.json`;

  async function call(url: string, body?: URLSearchParams): Promise<void> {
    const response = await fetch(url, {
      method: body ? 'POST' : 'GET',
      body,
      headers: {
        Authorization: `Basic ${Buffer.from(`${accountSid}:${authToken}`).toString('base64')}`,
      },
      redirect: 'error',
      signal: AbortSignal.timeout(timeoutMs),
    }).catch(() => {
      throw new Undelivered('The SMS gateway could not be reached in time. Check TWILIO_BASE_URL.');
    });
    const { code, message } = twilioError.parse(await response.json().catch(() => undefined));
    // A compatible gateway need not list messages; that it responds is enough.
    if (response.ok || (!body && [404, 405].includes(response.status))) return;
    throw new Undelivered(
      `The SMS gateway answered ${response.status}, code ${code}: ${message.slice(0, 300)}`,
      BAD_RECIPIENT.includes(code),
    );
  }

  const sender = /^MG[\da-f]{32}$/i.test(from) ? 'MessagingServiceSid' : 'From';
  return {
    probe: () => call(`${messages}?PageSize=1`),
    send: (To, { paragraphs }) =>
      call(
        messages,
        new URLSearchParams({ To, [sender]: from, Body: paragraphs.join(' '), ValidityPeriod }),
      ),
  };
}
