import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import { normalized } from '../../content/text.js';
import type { Forum } from '../forum.js';

/** Gives E.164. A number without a country code is in PHONE_COUNTRY, or else in the sender's country. */
export async function readPhoneNumber(
  { config: { sms } }: Forum,
  field: string,
  typed: string,
): Promise<string> {
  const { parsePhoneNumberFromString: read, isSupportedCountry } =
    await import('libphonenumber-js/min');
  const country =
    sms?.country && isSupportedCountry(sms.country) ? sms.country : read(sms?.from ?? '')?.country;
  const text = normalized(typed.slice(0, 100), 'NFKC').trim();
  const number = [read(text, country), read(text.replace(/^00/, '+'))].find((candidate) =>
    candidate?.isValid(),
  );
  if (!number)
    throw invalid({
      [field]: say('Enter a mobile number with its country code, like +44 7400 123456.'),
    });
  return number.number;
}
