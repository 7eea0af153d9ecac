import { fileLink } from '../../content/markdown-writing.js';
import { bbcodeToMarkdown } from '../bbcode/markdown.js';
import { parseBbcode } from '../bbcode/parsing.js';
import { smiliesAmong } from '../bbcode/smilies.js';
import { plainWords, type Markup } from '../bbcode/tree.js';
import type { Fields } from '../boards/tables.js';
import { unescaped } from '../entities.js';

/** MyBB's own, and the spoiler that most boards add. */
const TAGS = new Set(
  'b i u s hr url email color size font align img video list * code php quote attachment spoiler'.split(
    ' ',
  ),
);
const smilies = smiliesAmong(
  ':) ;) :cool: :D :P :rolleyes: :shy: :( :angel: :@ :blush: :s :dodgy: :exclamation: :heart: :huh: :idea: :sleepy: :-/ :cry: :sick: :arrow:',
);

/** MyBB escapes nothing, but shows a numbered entity as its character. */
export const withEntities = (text: string): string => text.replace(/&#\d{1,7};/g, unescaped);

const read = (text: string): Markup[] =>
  parseBbcode(text.replace(/\r\n?/g, '\n'), TAGS, withEntities);

export function mybbMarkdown({ text, flag }: Fields, files: Fields[] = []): string {
  return bbcodeToMarkdown(read(text('message')), {
    smilies: flag('smilieoff') ? undefined : smilies,
    quoted: ({ attributes: { pid = '' } }) =>
      /^\d+$/.test(pid) ? `/showthread.php?pid=${pid}` : undefined,
    writers: {
      attachment({ argument, opening }, convert) {
        const file = files.find((each) => each.text('aid') === argument);
        return file
          ? fileLink(file.text('filename'), `/attachment.php?aid=${file.number('aid')}`)
          : convert([opening]);
      },
    },
  });
}

export const mybbWords = (text: string): string => plainWords(read(text));
