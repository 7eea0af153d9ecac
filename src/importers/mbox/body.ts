import { hiddenAddressesIn, plainText } from '../../content/html-to-text.js';
import { mailHtmlToMarkdown, textToMarkdown } from '../../mail/text/mail-to-markdown.js';
import { cleanText } from '../../content/text.js';
import { wordsIn } from '../../content/words.js';
import { withQuotationFolded } from './folding.js';
import { withWholeAddresses } from './masking.js';

const GOOGLE_FOOTER = 'You received this message because you are subscribed to';
/** What a list adds to each mail, at its end. */
const FOOTERS = [
  /\n-+ next part -+\n(An HTML attachment was scrubbed|A non-text attachment was scrubbed.*\nName: .*\nType: \S+-signature).*(\n\w+: .*){0,5}\s*$/,
  /\n_{30,}\n.*mailing list.*(\n.+){0,4}\s*$/i,
  /\n-{30,}\nTo unsubscribe.*(\n.+){0,3}\s*$/,
  /\n[ \t]*\[\[alternative HTML version deleted\]\]\s*$/,
  new RegExp(String.raw`\n(-- ?\n)?(--- ?\n)?${GOOGLE_FOOTER}[^>]{0,1200}$`),
];

function withoutFooters(text: string): string {
  const shorter = FOOTERS.reduce((rest, footer) => rest.replace(footer, ''), text);
  return shorter === text ? text : withoutFooters(shorter);
}

/** The plain part can be a stub, or lack the pictures and where the links lead. */
function saysMore(html: string, text: string): boolean {
  const shown = html.replace(/<(head|style)\b[^]*?<\/\1>/gi, '');
  const [plain, words] = [new Set(wordsIn(text)), wordsIn(plainText(shown))];
  return (
    /src=["']?cid:/i.test(html) ||
    words.filter((word) => !plain.has(word)).length * 2 > words.length ||
    hiddenAddressesIn(shown).some(
      (address) => !address.includes('@') && !text.includes(address.replace(/\/?([?#].*)?$/, '')),
    )
  );
}

export function bodyOf(
  { text, html: given, subject }: { text: string; html: string; subject: string },
  addressOf: (contentId: string) => string | undefined,
): string {
  const footer = given.lastIndexOf(GOOGLE_FOOTER);
  const isOwnFooter =
    footer > 0 && given.length - footer < 2000 && !given.includes('</blockquote>', footer);
  const html = isOwnFooter ? given.slice(0, footer).replace(/(-- ?<br ?\/?>\s*)+$/, '') : given;
  const markdown =
    html && (!text.trim() || saysMore(html, text))
      ? mailHtmlToMarkdown(withWholeAddresses(html), addressOf)
      : textToMarkdown(withoutFooters(cleanText(text).replaceAll('\u00A0', ' ')));
  return withQuotationFolded(markdown, subject);
}
