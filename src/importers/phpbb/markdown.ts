import { escapeText, fileLink } from '../../content/markdown-writing.js';
import { cleanLine } from '../../content/text.js';
import { bbcodeToMarkdown } from '../bbcode/markdown.js';
import { emojiFor } from '../bbcode/smilies.js';
import { plainWords, typedText } from '../bbcode/tree.js';
import type { Fields } from '../boards/tables.js';
import { unescaped } from '../entities.js';
import { readMarkup } from './markup.js';

/** `files` are the post's attachments in the order of their ids. */
export function phpbbMarkdown(text: string, uid: string, files: Fields[] = []): string {
  const markdown = bbcodeToMarkdown(readMarkup(text, uid), {
    quoted: ({ attributes: { post_id: id } }) => id && `/viewtopic.php?p=${id}`,
    writers: {
      e: ({ children }) => escapeText(emojiFor(typedText(children))),
      attachment({ argument, children }, convert) {
        // They are numbered from the newest.
        const file = files.at(-1 - Number(argument ?? files.length));
        const address = `/download/file.php?id=${file?.text('attach_id') ?? ''}`;
        return ` ${file ? fileLink(nameOf(file), address) : convert(children)} `;
      },
    },
  });
  const comments = files
    .filter(({ text }) => text('attach_comment'))
    .map((file) =>
      escapeText(cleanLine(`${nameOf(file)}: ${unescaped(file.text('attach_comment'))}`)),
    );
  return [markdown, ...comments].join('\n\n').trim();
}

export const nameOf = ({ text }: Fields): string => unescaped(text('real_filename'));

export const phpbbWords = (text: string, uid: string): string => plainWords(readMarkup(text, uid));
