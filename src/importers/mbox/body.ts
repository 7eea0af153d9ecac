import { folded } from '../../content/folds.js';
import { htmlToMarkdown } from '../../content/html-to-markdown.js';
import { plainText } from '../../content/markdown.js';
import { cleanText } from '../../content/text.js';
import { textToMarkdown } from './plain-text.js';

/** What a list adds to each mail, at its end. */
const FOOTERS = [
  /\n-+ next part -+\n(An HTML attachment was scrubbed|A non-text attachment was scrubbed.*\nName: .*\nType: \S+-signature).*(\n\w+: .*){0,5}\s*$/,
  /\n_{30,}\n.*mailing list.*(\n.+){0,4}\s*$/i,
  /\n(-- ?\n)?(--- ?\n)?You received this message because you are subscribed to[^>]{0,1200}$/,
];
/** Outlook quotes with a copy of the headers, and no marks. */
const COPIED_MAIL =
  /^(?:\\?-{3,} ?\S+ \S+ ?-{3,}|(?:\*\*)?(?:From|Von|De|Van|发件人) ?[:：].*\n(?:\*\*)?(?:Sent|Date|Gesendet|Envoyé|Enviado|Verzonden|发送时间))/m;
const SIGNATURE = /^\\--( *\n.*){0,12}$/;

function withoutFooters(text: string): string {
  const shorter = FOOTERS.reduce((rest, footer) => rest.replace(footer, ''), text);
  return shorter === text ? text : withoutFooters(shorter);
}

function fromHtml(html: string, addressOf: (contentId: string) => string | undefined): string {
  const tidy = html
    .replace(/<head\b[^]*?<\/head>|<wbr ?\/?>/gi, '')
    .replace(/<img\b[^<>]*\bsrc=["']?data:[^<>]*>/gi, '')
    .replace(/(?<=\bsrc=["']?)cid:([^"'\s>]+)/gi, (source, id: string) => addressOf(id) ?? source)
    // A table with no headings is only layout.
    .replace(/<(\/?)(table|tbody|tr|td)\b/gi, (tag, slash: string) =>
      /<th\b/i.test(html) ? tag : `<${slash}div`,
    );
  try {
    return htmlToMarkdown(tidy).replace(/ +$/gm, '');
  } catch {
    // Nested too deeply for the converter.
    return textToMarkdown(plainText(tidy));
  }
}

/** Where the quotation starts that the mail ends with, and the line that introduces it. */
function trailingQuotation(markdown: string): { start: number; summary: string } {
  const blocks = markdown.split('\n\n');
  let end = blocks.length;
  while (end > 0 && SIGNATURE.test(blocks[end - 1] ?? '')) end--;
  let first = end;
  while (blocks[first - 1]?.startsWith('>')) first--;
  if (first === end) return { start: COPIED_MAIL.exec(markdown)?.index ?? 0, summary: '' };
  const introduction = blocks[first - 1] ?? '';
  const isIntroduced =
    /^[^\n]{1,180}(\n[^\n]{1,80})?[:：]$/.test(introduction) && /\d|@|wrote/.test(introduction);
  return {
    start: blocks.slice(0, first).join('\n\n').length - (isIntroduced ? introduction.length : 0),
    summary: isIntroduced ? introduction : '',
  };
}

/** A mail that is all quotation, or that forwards one, stays open. */
function withQuotationFolded(markdown: string, subject: string): string {
  const { start, summary } = trailingQuotation(markdown);
  const own = markdown.slice(0, start).trim();
  const isInCode = (own.match(/^```/gm) ?? []).length % 2 === 1;
  if (!own || isInCode || /^(\[[^\]]*\] ?)?fwd?:/i.test(subject)) return markdown;
  return `${own}\n\n${folded(summary || 'Quoted text', markdown.slice(start + summary.length).trim())}`;
}

/** The text is what the sender wrote, unless only the HTML can show their pictures in place. */
export function bodyOf(
  { text, html, subject }: { text: string; html: string; subject: string },
  addressOf: (contentId: string) => string | undefined,
): string {
  const markdown =
    html && (!text.trim() || /src=["']?cid:/i.test(html))
      ? fromHtml(html, addressOf)
      : textToMarkdown(withoutFooters(cleanText(text).replaceAll('\u00A0', ' ')));
  return withQuotationFolded(markdown, subject);
}
