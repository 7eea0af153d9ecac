// What a member wrote in a mail, as the Markdown of a post.

import { LEFT_OUT } from '../../../content/html-to-markdown.js';
import { decodeHTMLStrict } from 'entities/decode';
import { mailHtmlToMarkdown, unwrapped } from '../mail-to-markdown.js';
import { outsideCode } from '../../../content/markdown-writing.js';
import { cleanText } from '../../../content/text.js';
import type { Original } from './inline-replies.js';
import { trimReply } from './trimming.js';

/** Far past the limit of a post, so only history is cut. Of a mail with more HTML, the plain part is read. */
const MOST = { html: 500_000, text: 150_000, lines: 5000, tags: 3000, nestingTags: 60 };

function isManageable(html: string): boolean {
  return (
    html.length <= MOST.html &&
    html.split('<', MOST.tags + 1).length <= MOST.tags &&
    (html.match(/<(blockquote|[ou]l)\b/gi) ?? []).length <= MOST.nestingTags
  );
}

/** The converter takes quadratic time on a run of spaces, however they are written. */
const BLANKS_IN_HTML = /(?:\s|&(?:nbsp|#160|#xa0|e[mn]sp|thinsp);){200,}/gi;

export function withoutMarkup(html: string): string {
  return decodeHTMLStrict(
    html.replace(/<(br|\/p|\/div)\b[^<>]*>/gi, '\n').replace(/<[^<>]*>/g, ''),
  );
}

/** Gmail, Thunderbird, Outlook and Proton mark the signature, where not all put dashes before it. */
const SIGNATURE =
  /<(?:div|pre|span)\b(?=[^<>]{0,300}\b(?:class|id)=["']?(?:gmail_signature(?:_prefix)?|moz-signature|Signature|ms-outlook-mobile-signature|protonmail_signature_block)["'\s>])/g;

/**
 * Nothing if there is too much of it. Deep nesting still takes seconds, so the server leaves this to
 * another thread. `addressOf` gives the address for a picture that came with the mail.
 */
export function markdownOfHtml(
  html: string,
  addressOf: (contentId: string) => string | undefined,
): string | undefined {
  if (!html || !isManageable(html)) return undefined;
  const tidy = html.replace(BLANKS_IN_HTML, ' ').replace(SIGNATURE, `$& ${LEFT_OUT}`);
  return mailHtmlToMarkdown(tidy, addressOf).replace(/@[\p{L}\p{N}\\_-]+/gu, (mention) =>
    mention.replaceAll('\\', ''),
  );
}

/** Plain text is taken for Markdown, as in the form, once the mail program's line breaks are out. */
function joinWrappedLines(text: string): string {
  return outsideCode(text, (prose) =>
    prose
      .split('\n\n')
      .map((paragraph) =>
        /^(\s|[>|#\uFDE0])/m.test(paragraph) ? paragraph : unwrapped(paragraph.split('\n')),
      )
      .join('\n\n'),
  );
}

/** `markdown` is what `markdownOfHtml` gave. */
export function textOfReply(
  { text, html, markdown }: { text: string; html: string; markdown?: string },
  original: Original,
): string {
  const source = (markdown ?? (text || withoutMarkup(html)))
    .slice(0, MOST.text)
    .replace(/[^\S\n]{200,}/g, ' ');
  const whole = cleanText(source).replaceAll('\u00A0', ' ');
  const own = trimReply(whole.split('\n', MOST.lines).join('\n'), original);
  return (markdown === undefined ? joinWrappedLines(own) : own).trim();
}
