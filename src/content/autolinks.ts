import type { MarkdownIt } from 'markdown-it';

/** A domain, then anything up to a space, a `<` or the punctuation of scripts without spaces. */
const ADDRESS =
  /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_-]*(\.[\p{L}\p{M}\p{N}_-]+)*([:/?#][^\s<>`\u3000-\u303F\uFF01-\uFF0F\uFF1A-\uFF1F]*)?/u;
const CLOSING_PUNCTUATION = `?!.,:;*_~'"”’`;
const OPENERS: Record<string, string> = { ')': '(', ']': '[' };
const LONGEST = 2000;

const occurrences = (text: string, character: string): number => text.split(character).length - 1;

/** How much of the text is the address, by GitHub's rules: the sentence keeps its punctuation. */
function addressLength(text: string, from: number): number {
  let address = ADDRESS.exec(text.slice(from, from + LONGEST))?.[0] ?? '';
  for (;;) {
    const last = address.at(-1) ?? ' ';
    const opener = OPENERS[last];
    if (last === ';' && /&\w+;$/.test(address))
      address = address.slice(0, address.lastIndexOf('&'));
    else if (CLOSING_PUNCTUATION.includes(last)) address = address.slice(0, -1);
    else if (opener && occurrences(address, last) > occurrences(address, opener))
      address = address.slice(0, -1);
    else return address.length;
  }
}

/** Links addresses that start with a scheme or `www.`, but not every word with a dot in it. */
export function autolinks({ linkify }: MarkdownIt): void {
  linkify.add('//', null);
  for (const start of ['http://', 'https://', 'ftp://']) {
    linkify.add(start.slice(0, -2), {
      validate(text, from) {
        const length = text.startsWith('//', from) ? addressLength(text, from + 2) : 0;
        return length && length + 2;
      },
    });
  }
  linkify.add('www.', {
    validate: addressLength,
    normalize(match) {
      match.url = `http://${match.url}`;
    },
  });
}
