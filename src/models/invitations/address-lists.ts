// The addresses in what people paste: lists, mail headers such as `Kim Lee <kim@example.org>`, and spreadsheet rows.

import { truncate } from '../../content/text.js';
import { email } from '../forms/fields.js';

export interface AddressList {
  addresses: string[];
  /** What seems meant as an address and is none, as it was typed. */
  invalid: string[];
}

const LONGEST_SHOWN = 80;
const IN_WORD = String.raw`[^\s,;<>()[\]"|，；、]`;
/** `jo smith@example.org` stays one, as its second half may be a stranger's address. */
const WORD = new RegExp(
  String.raw`(?:\p{Ll}[\p{Ll}\p{N}._+'-]*[ \u00A0](?=${IN_WORD}*@))?${IN_WORD}+`,
  'gu',
);

/** Those with an @, or that look as if they had lost it. The others are names and further columns. */
function candidatesIn(line: string): string[] {
  const words = (line.replace(/"[^"]*"(?= ?<)/g, '').match(WORD) ?? [])
    .map((word) => word.replace(/^(mailto:|')|['.]$/gi, ''))
    .filter((word) => word.includes('@') || /^[^/]+[^/.]{2}\.[a-z]{2,}$/.test(word));
  return words.length > 0 ? words : [line.trim()];
}

export function readAddressList(text: string): AddressList {
  const lines = text.split(/[\r\n]+/).filter((line) => /[\p{L}\p{N}]/u.test(line));
  const hasHeadings = lines.length > 1 && /^(?!.*[@.]).*(mail|address)/i.test(lines[0] ?? '');
  const [addresses, invalid] = [new Set<string>(), new Set<string>()];
  for (const word of lines.slice(hasHeadings ? 1 : 0).flatMap(candidatesIn)) {
    const address = email.safeParse(word).data;
    if (address) addresses.add(address);
    else invalid.add(truncate(word, LONGEST_SHOWN));
  }
  return { addresses: [...addresses], invalid: [...invalid] };
}
