import { SECOND } from '../../base/time.js';
import { fileLink } from '../../content/markdown-writing.js';
import { bbcodeToMarkdown } from '../bbcode/markdown.js';
import { parseBbcode } from '../bbcode/parsing.js';
import { smiliesAmong } from '../bbcode/smilies.js';
import { plainWords, typedText, type Markup } from '../bbcode/tree.js';
import { linkAround, type Writer } from '../bbcode/writers.js';
import type { Fields } from '../boards/tables.js';
import { unescaped } from '../entities.js';

const TAGS = new Set(
  `b i u s sub sup tt pre hr br url iurl ftp email img color size font abbr acronym anchor left right center
  justify float ltr rtl bdo glow shadow move red green blue black white flash list li * table tr td th code php
  nobbc html quote spoiler me member attach time youtube`.split(/\s+/),
);
const smilies = smiliesAmong(
  ":) ;) :D ;D >:( :( :o 8) ??? ::) :P :-[ :-X :-\\ :-* :'( >:D ^-^ O0 :)) C:-) O:-)",
);

const WRITERS: Record<string, Writer> = {
  me: ({ argument = '', children }, convert) => convert([`* ${argument} `, ...children]),
  member: (tag, convert) =>
    linkAround(
      convert(['@', ...tag.children]),
      `/index.php?action=profile;u=${tag.argument ?? ''}`,
      tag,
    ),
  youtube(tag, convert) {
    const address = `https://www.youtube.com/watch?v=${typedText(tag.children).trim()}`;
    return linkAround(convert([address]), address, tag);
  },
  time({ children }, convert) {
    const seconds = /^\d{1,10}$/.exec(typedText(children))?.[0];
    const date = seconds && new Date(Number(seconds) * SECOND).toISOString();
    return convert(date ? [`${date.slice(0, 10)} ${date.slice(11, 16)} UTC`] : children);
  },
};

/** It is stored escaped for HTML, inside tags too. */
const read = (stored: string): Markup[] =>
  parseBbcode(stored.replace(/\r?\n?<br ?\/?>/g, '\n').replaceAll('&quot;', '"'), TAGS, unescaped);

export function smfMarkdown({ text, number }: Fields, files: Fields[] = []): string {
  return bbcodeToMarkdown(read(text('body')), {
    smilies: number('smileys_enabled', 1) ? smilies : undefined,
    quoted({ attributes: { link = '' } }) {
      const id = /msg=?(\d+)/.exec(link)?.[1];
      return id && `/index.php?msg=${id}`;
    },
    writers: {
      ...WRITERS,
      attach({ attributes: { id }, children }) {
        const words = typedText(children).trim();
        const file = files.find((each) => each.text('id_attach') === (id ?? words));
        const address = `/index.php?action=dlattach;attach=${id ?? words}`;
        return fileLink(file ? unescaped(file.text('filename')) : words, address);
      },
    },
  });
}

export const smfWords = (stored: string): string => plainWords(read(stored));
