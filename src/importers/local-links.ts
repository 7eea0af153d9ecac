import { addressAtStart } from '../content/addresses.js';
import { escapeText, link, outsideCode } from '../content/markdown-writing.js';
import { oldLinksFor } from './writer/old-link-forms.js';

/** A link with its label, an address in angle brackets, or a bare one. */
const LINKS =
  /(?<!\\)\[(?:\\.|[^\\[\]]){0,1000}\]\((?=[^\s)])|(?<=\]\()((?:\\.|[^\s()\\])+)|<(https?:\/\/[^\s<>]+)>|\b(https?:\/\/|(?=www\.))(\S+)/g;

/**
 * Returns how to make Markdown's links to the old site start from the root, where they lead to
 * the copies here. A site is the same with or without `https` and `www`.
 */
export function localLinksFor(site = ''): (markdown: string) => string {
  const bare = (address: string) => address.replace(/^(https?:)?(\/\/)?(www\.)?/i, '');
  const root = bare(site).replace(/\/+$/, '').toLowerCase();
  const mount = root.replace(/^[^/]*/, '');
  function pathOf(address: string): string | undefined {
    const prefix = /^\/(?!\/)/.test(address) ? mount : root;
    const rest = prefix === mount ? address : bare(address);
    const path = rest.toLowerCase().startsWith(`${prefix}/`) && rest.slice(prefix.length);
    return path && oldLinksFor(path).length > 0 ? path : undefined;
  }
  function rewrite(
    whole: string,
    target?: string,
    bracketed?: string,
    scheme = '',
    rest?: string,
  ): string {
    // A board's pages are all in one folder, so its posts can link to each other by the file's name.
    if (target) return pathOf(target.replace(/^(\.\/)?(?=\w+\.php\b)/, `${mount}/`)) ?? whole;
    const address = bracketed ?? (rest && scheme + addressAtStart(rest));
    const path = address && pathOf(address);
    if (!path) return whole;
    return link(escapeText(address), path) + (bracketed ? '' : whole.slice(address.length));
  }
  return (markdown) =>
    markdown.includes('.php') || (root && markdown.toLowerCase().includes(mount || root))
      ? outsideCode(markdown, (text) => text.replace(LINKS, rewrite))
      : markdown;
}
