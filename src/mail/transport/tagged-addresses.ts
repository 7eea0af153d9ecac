// Addresses such as reply+r-1-2f-SIGNATURE@example.org, which carry some numbers that nobody else can make up.

import { sameSecret, sign } from '../../base/digest.js';

const SIGNATURE_LENGTH = 20;

/** Lower case only, since mail servers do not keep the case of an address. That leaves 103 bits. */
function signatureOf(secret: string, text: string): string {
  const number = BigInt(
    `0x${Buffer.from(sign(secret, `address:${text}`), 'base64url').toString('hex')}`,
  );
  return number.toString(36).slice(-SIGNATURE_LENGTH);
}

/** `kind` is one letter. */
export function taggedAddress(
  base: string,
  secret: string,
  kind: string,
  numbers: number[],
): string {
  const tag = [kind, ...numbers.map((number) => number.toString(36))].join('-');
  return base.replace('@', `+${tag}-${signatureOf(secret, tag)}@`);
}

/** In a link, its two marks can be percent-encoded. */
const TAG = new RegExp(
  String.raw`(?:\+|%2B)([a-z](?:-[a-z\d]{1,7}){1,3})-([a-z\d]{${SIGNATURE_LENGTH}})(?=@|%40)`,
  'gi',
);

/** The numbers of the first address in the text that is of this kind and was made under one of the secrets. */
export function readTag(
  text: string,
  secrets: (string | undefined)[],
  kind: string,
): number[] | undefined {
  for (const [, tag = '', signature = ''] of text.toLowerCase().matchAll(TAG)) {
    const [letter, ...numbers] = tag.split('-');
    if (
      letter === kind &&
      secrets.some((secret) => secret && sameSecret(signature, signatureOf(secret, tag)))
    )
      return numbers.map((number) => parseInt(number, 36));
  }
  return undefined;
}

export function withoutTags(text: string): string {
  return text.replace(TAG, '');
}
