import type { MarkdownIt } from 'markdown-it';

const DOMAIN = /[\p{L}\p{N}\p{So}][\p{L}\p{M}\p{N}\p{So}_-]*(\.[\p{L}\p{M}\p{N}_-]+)*/u;
/** Not a space, a Markdown link's bracket, or the punctuation of scripts written without spaces. */
const PATH_PART = /(?!\\[[\]])[^\s<>`[\]\u3000-\u303F\uFF01-\uFF0F\uFF1A-\uFF1F]|\[\w*\]/u;
const ADDRESS = new RegExp(`^${DOMAIN.source}([:/?#](${PATH_PART.source})*)?`, 'u');
const CLOSING_PUNCTUATION = `?!.,:;*_~'"”’`;
const LONGEST = 2000;

/** How much of the text is the address, by GitHub's rules: the sentence keeps its punctuation. */
function addressLength(text: string, from: number): number {
  let address = ADDRESS.exec(text.slice(from, from + LONGEST))?.[0] ?? '';
  let unopened = address.split(')').length - address.split('(').length;
  for (;;) {
    const last = address.at(-1) ?? ' ';
    if (last === ';' && /&\w+;$/.test(address))
      address = address.slice(0, address.lastIndexOf('&'));
    else if (CLOSING_PUNCTUATION.includes(last) || (last === ')' && unopened-- > 0))
      address = address.slice(0, -1);
    else return address.length;
  }
}

/** Links addresses that start with a scheme or `www.`, but not every word with a dot in it. */
export function autolinks({ linkify }: MarkdownIt): void {
  linkify.add('//', null);
  // linkify allows a `+` in the domain of an e-mail address.
  const match = linkify.match.bind(linkify);
  linkify.match = (text) =>
    match(text)?.filter(({ url }) => !/^mailto:[^@]*@[^?]*\+/.test(url)) ?? null;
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
