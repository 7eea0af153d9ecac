import { folded } from '../../content/folds.js';
import { htmlToMarkdown } from '../../content/html-to-markdown.js';
import { escapeText, link, outsideCode } from '../../content/markdown-writing.js';
import { sha1Of } from '../writer/old-link-forms.js';
import { bbcodeToMarkdown } from '../bbcode/markdown.js';
import { parseBbcode } from '../bbcode/parsing.js';
import { block, quotation, type Writer } from '../bbcode/writers.js';
import type { Fields } from '../boards/tables.js';
import { withoutHtml } from './html.js';

const [RAW_HTML, MAIL] = [2, 3];
const TAGS = new Set(
  'b i u s sub sup tt url email img code quote spoiler details poll wrap grid'.split(' '),
);

/** By its short name, or by the address of the file or of a smaller copy, on any host. */
const UPLOAD =
  /(?:upload:\/\/|(?:(?:https?:)?\/\/[\w.:/-]{1,200}?)?\/uploads\/short-url\/)([a-z\d]{1,27})(?:\.\w+)*|(?<![\w:/.-])[\w.:/-]{0,200}?\/(?:original|optimized)\/(?:\w{1,8}\/){0,8}([\da-f]{40})[\w.]*/gi;
/** The common ones that Discourse names differently. */
const EMOJI = new Map(
  Object.entries({
    slight_smile: '🙂',
    slight_frown: '🙁',
    upside_down: '🙃',
    thinking_face: '🤔',
    man_facepalming: '🤦‍♂️',
    woman_shrugging: '🤷‍♀️',
    nerd: '🤓',
    hugging: '🤗',
    rolling_eyes: '🙄',
    head_bandage: '🤕',
  }),
);

const mayHaveUploads = (raw: string): boolean => /upload|\/original\/|\/optimized\//.test(raw);

export function uploadsIn(raw: string): string[] {
  const found = mayHaveUploads(raw) ? [...raw.matchAll(UPLOAD)] : [];
  return [...new Set(found.map(([, shortName = '', sha1]) => sha1 ?? sha1Of(shortName)))];
}

function withUploads(text: string, isKnown: (sha1: string) => boolean): string {
  if (!mayHaveUploads(text)) return text;
  return text.replace(
    UPLOAD,
    (whole, shortName: string | undefined, hash: string | undefined, at: number) => {
      const sha1 = hash ?? sha1Of(shortName ?? '');
      const path = `/uploads/default/original/${sha1}`;
      if (!isKnown(sha1)) return whole;
      const isTarget = /\](\(|: )$/.test(text.slice(Math.max(0, at - 3), at));
      return isTarget ? path : link(escapeText(whole), path);
    },
  );
}

const WRITERS: Record<string, Writer> = {
  quote({ argument = '', children }, convert) {
    const [, post, topic] = /post: ?(\d+), ?topic: ?(\d+)/.exec(argument) ?? [];
    const name = argument.replace(/, ?(post|topic|full|username):.*/, '');
    return quotation(convert(children), name, post && `/t/${topic ?? ''}/${post}`);
  },
  details: ({ argument = '', children }, convert) =>
    block(folded(argument, convert(children).trim())),
  wrap: ({ children }, convert) => convert(children),
  grid: ({ children }, convert) => block(convert(children)),
};

export interface Extras {
  isUpload: (sha1: string) => boolean;
  /** What stands in the text for a poll of this name, if the poll is known. */
  poll: (name: string) => string | undefined;
}

function fromRaw(raw: string, cooked: string, { poll }: Extras): string {
  const mentioned = new Set(
    [...cooked.matchAll(/class="mention" href="[^"]*\/([^"/]+)"/g)].map(([, name = '']) =>
      name.toLowerCase(),
    ),
  );
  const text = withoutHtml(raw)
    .replace(/\\?\|(?:\d+x\d+(?:, ?\d+%)?|attachment|video|audio|thumbnail)(?=(?:\|\w+)*\]\()/g, '')
    .replace(/\[date(?:-range)?[= ]([^\]\n]{1,200})\]/g, (_, parts: string) =>
      parts.replace(/\w+=|"/g, ''),
    )
    .replace(/:([\w+-]{1,30}):(?:t[1-6]:)?/g, (_, name: string) => EMOJI.get(name) ?? `:${name}:`)
    .replace(
      /(?<![\w/[])@([\p{L}\p{N}_](?:[\p{L}\p{N}_.-]{0,58}[\p{L}\p{N}])?)/gu,
      (mention, name: string) =>
        mentioned.has(encodeURI(name).toLowerCase())
          ? link(escapeText(mention), `/u/${name}`)
          : mention,
    );
  return bbcodeToMarkdown(parseBbcode(text, TAGS), {
    isMarkdown: true,
    writers: {
      ...WRITERS,
      poll: ({ attributes: { name = 'poll' }, children }, convert) =>
        block(poll(name) ?? convert(children)),
    },
  });
}

export function discourseMarkdown({ text, number }: Fields, extras: Extras): string {
  const raw = text('raw').replace(/\r\n?/g, '\n');
  const method = number('cook_method');
  const markdown = method === RAW_HTML ? htmlToMarkdown(raw) : raw;
  return outsideCode(markdown, (prose) =>
    withUploads(
      method === RAW_HTML || method === MAIL ? prose : fromRaw(prose, text('cooked'), extras),
      extras.isUpload,
    ),
  );
}
