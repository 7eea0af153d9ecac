// phpBB's two stored formats, read into one tree.

import { SaxesParser } from 'saxes';
import { emojiFor } from '../bbcode/smilies.js';
import { DEEPEST, newTag, TreeBuilder, type Markup, type Tag } from '../bbcode/tree.js';
import { unescaped } from '../entities.js';
import { AS_XML_11, escapeC1Controls } from '../xml.js';

/** 3.2 and later: XML, in which `<s>` and `<e>` hold what was typed to open and close a tag. */
function fromXml(xml: string): Markup[] {
  const root = newTag('');
  const open: { tag: Tag; part?: 'opening' | 'closing' }[] = [{ tag: root }];
  const parser = new SaxesParser({ xmlns: false, ...AS_XML_11 });
  parser.on('opentag', ({ name, attributes }) => {
    const parent = open.at(-1)?.tag ?? root;
    if (open.length > DEEPEST || !/^[A-Z]/.test(name)) {
      const part =
        open.length <= DEEPEST + 1 ? ({ s: 'opening', e: 'closing' } as const)[name] : undefined;
      open.push({ tag: parent, part });
      return;
    }
    const { url, email, author, type, lang, index } = attributes;
    const argument = name === 'QUOTE' ? author : (url ?? email ?? type ?? lang ?? index);
    const tag = newTag(name.toLowerCase(), { argument, attributes });
    parent.children.push(tag);
    open.push({ tag });
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', (text) => {
    const { tag, part } = open.at(-1) ?? { tag: root };
    if (part) tag[part] += text;
    else tag.children.push(text);
  });
  parser.write(escapeC1Controls(xml)).close();
  return root.children;
}

/** The HTML that 3.0 and 3.1 put in for smilies, addresses, attachments and highlighted code. */
function withoutHtml(text: string): string {
  return text
    .replace(/<!-- s(\S{1,50}) --><img [^<>]*><!-- s\1 -->/g, (_, code: string) =>
      emojiFor(unescaped(code)),
    )
    .replace(
      /<!-- ([mwle]) --><a [^<>]*?href="(?:mailto:)?([^"<>]*)"[^<>]*>[^<>]*<\/a><!-- \1 -->/g,
      '$2',
    )
    .replace(/<br ?\/?>\n?/g, '\n')
    .replace(/<!-- ia\d+ -->|<\/?span\b[^<>]*>/g, '');
}

/** 3.0 and 3.1: BBCode, where only the tags that end in the post's uid count. */
function fromBbcode(text: string, uid: string): Markup[] {
  const source = withoutHtml(text);
  if (!uid) return [unescaped(source)];
  const tree = new TreeBuilder();
  // Marked once, as a pattern of its own for each post would take longer than all the rest.
  const marked = source.replaceAll('\0', '').replaceAll(`:${uid}]`, '\0');
  const tags = /\[(\/?)([\w*-]{1,30})(=[^\0\n]{0,2000}|:[muo])?\0/g;
  const plain = (from: number, to?: number) =>
    unescaped(marked.slice(from, to).replaceAll('\0', ']'));
  let at = 0;
  for (const { 0: whole, 1: slash = '', 2: given = '', 3: rest = '', index } of marked.matchAll(
    tags,
  )) {
    const name = given === '*' ? 'li' : given.toLowerCase();
    const argument = rest.startsWith('=') ? unescaped(rest.slice(1)) : undefined;
    const typed = `[${slash}${given}${argument === undefined ? '' : `=${argument}`}]`;
    tree.add(plain(at, index));
    at = index + whole.length;
    if (slash) tree.end(name, typed);
    else
      tree.start(newTag(name, { opening: typed, argument: argument?.replace(/^"(.*)"$/s, '$1') }));
  }
  tree.add(plain(at));
  return tree.root.children;
}

export function readMarkup(stored: string, uid: string): Markup[] {
  const text = stored.replaceAll('\r\n', '\n');
  if (!/^<[rt][ >]/.test(text)) return fromBbcode(text, uid.replace(/\W/g, ''));
  try {
    return fromXml(text);
  } catch {
    // A column that was too short can have cut it off.
    return [unescaped(text.replace(/<[^<>]*>/g, ''))];
  }
}
