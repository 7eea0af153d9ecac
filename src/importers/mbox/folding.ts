import { folded } from '../../content/folds.js';

/** Outlook quotes with a copy of the headers and Yahoo with a line, and neither with marks. */
const COPIED_MAIL =
  /^(?:(?:\\_){10,}\n+)?(?:\\?-{3,} ?\S+ \S+ ?-{3,}|(?:\*\*)?(?:From|Von|De|Van|发件人) ?[:：].*\n(?:\*\*)?(?:Sent|Date|Gesendet|Envoyé|Enviado|Verzonden|发送时间)|On .{0,80}\d.{0,150} wrote:$)/m;
const SIGNATURE = /^(\\?--( *\n.*){0,15}|(Sent from|Get Outlook for) .{1,80})$/;
const INTRODUCTION = /^(?=[^]*(\d|@|wrote))[^\n]{1,180}(\n[^\n]{1,80})?[:：]$/;

/** Unless the sender went on to reply between quoted lines. */
function copiedMailIn(markdown: string): number {
  const start = COPIED_MAIL.exec(markdown)?.index ?? 0;
  const [, next = ''] = markdown.slice(start).split('\n\n', 2);
  return next.startsWith('>') ? 0 : start;
}

/** Where the quotation starts that the mail ends with, and the line that introduces it. */
function trailingQuotation(markdown: string): { start: number; summary: string } {
  const blocks = markdown.split('\n\n');
  const end = blocks.findLastIndex((block) => block.startsWith('>')) + 1;
  const after = blocks.slice(end).join('\n\n').trim();
  if (end === 0 || (after && !SIGNATURE.test(after)))
    return { start: copiedMailIn(markdown), summary: '' };
  const first = blocks.slice(0, end).findLastIndex((block) => !block.startsWith('>')) + 1;
  const summary = INTRODUCTION.exec(blocks[first - 1] ?? '')?.[0] ?? '';
  const start = blocks.slice(0, first).join('\n\n').length - summary.length;
  const copied = copiedMailIn(markdown);
  return copied && copied < start ? { start: copied, summary: '' } : { start, summary };
}

/** A mail that is all quotation, or that forwards one, stays open. */
export function withQuotationFolded(markdown: string, subject: string): string {
  const { start, summary } = trailingQuotation(markdown);
  const own = markdown.slice(0, start).trim();
  const isInCode = (own.match(/^```/gm) ?? []).length % 2 === 1;
  if (!own || isInCode || /^(\[[^\]]*\] ?)?fwd?:/i.test(subject)) return markdown;
  const quoted = markdown.slice(start + summary.length).trim();
  return `${own}\n\n${folded(summary || 'Quoted text', quoted)}`;
}
