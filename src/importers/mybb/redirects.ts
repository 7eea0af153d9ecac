import { permalinkKey } from '../writer/old-link-forms.js';
import type { SourceRedirect } from '../writer/redirects.js';
import type { Board } from '../boards/software.js';

/** The Google SEO plugin's kinds of address, with the word that each starts with. */
const SEO_KINDS = new Map([
  [1, ['user', 'User']],
  [3, ['forum', 'Forum']],
  [4, ['topic', 'Thread']],
] as const);

export async function* mybbRedirects({ pages, key }: Board): AsyncGenerator<SourceRedirect> {
  // A moved thread can leave a stub with no posts.
  for await (const threads of pages('threads', 'tid'))
    for (const { text, number } of threads) {
      const movedTo = /^moved\|(\d+)/.exec(text('closed'))?.[1];
      if (movedTo) yield { key: key('topic', number('tid')), to: key('topic', movedTo) };
    }
  for await (const rows of pages('google_seo', 'idtype', 'id'))
    for (const { text, number } of rows) {
      const [kind, word] = SEO_KINDS.get(number('idtype') as 1) ?? [];
      if (kind)
        yield { key: permalinkKey(kind, `${word}-${text('url')}`), to: key(kind, number('id')) };
    }
}
