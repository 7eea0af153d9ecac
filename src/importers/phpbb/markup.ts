// phpBB's two stored formats, read into one tree.

import { SaxesParser } from 'saxes';
import { AS_XML_11, escapeC1Controls } from '../xml.js';

export interface Tag {
  name: string;
  /** What followed `=`, such as a link's address or a quotation's author. */
  argument?: string;
  /** The post that a quotation came from. */
  postId?: string;
  /** As it was typed, for a tag that we do not know. */
  opening: string;
  closing: string;
  children: Markup[];
}

export type Markup = Tag | string;

/** Past this, tags stay as the text that was typed. */
const DEEPEST = 24;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: ' ' };

/** phpBB stores names, titles and old posts escaped for HTML. */
export function unescaped(text: string): string {
  return text.replace(
    /&(?:(amp|lt|gt|quot|nbsp)|#(\d{1,7}|x[\da-f]{1,6}));/gi,
    (entity, name?: string, code = '') => {
      const point = Number(`0${String(code)}`);
      return name
        ? (ENTITIES[name] ?? entity)
        : point <= 0x10ffff
          ? String.fromCodePoint(point)
          : entity;
    },
  );
}

const newTag = (name: string, opening = ''): Tag => ({ name, opening, closing: '', children: [] });

/** 3.2 and later: XML, in which `<s>` and `<e>` hold what was typed to open and close a tag. */
function fromXml(xml: string): Markup[] {
  const root = newTag('');
  const open: { tag: Tag; part?: 'opening' | 'closing' }[] = [{ tag: root }];
  const parser = new SaxesParser({ xmlns: false, ...AS_XML_11 });
  parser.on(
    'opentag',
    ({ name, attributes: { url, email, src, author, type, lang, post_id: postId } }) => {
      const parent = open.at(-1)?.tag ?? root;
      if (open.length > DEEPEST || !/^[A-Z]/.test(name)) {
        const part =
          open.length <= DEEPEST + 1 ? ({ s: 'opening', e: 'closing' } as const)[name] : undefined;
        open.push({ tag: parent, part });
        return;
      }
      const argument = name === 'QUOTE' ? author : (url ?? email ?? src ?? type ?? lang);
      const tag = { ...newTag(name.toLowerCase()), argument, postId };
      parent.children.push(tag);
      open.push({ tag });
    },
  );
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
    .replace(/<!-- s(\S{1,50}) --><img [^<>]*><!-- s\1 -->/g, '$1')
    .replace(
      /<!-- ([mwle]) --><a [^<>]*?href="(?:mailto:)?([^"<>]*)"[^<>]*>[^<>]*<\/a><!-- \1 -->/g,
      '$2',
    )
    .replace(/<br ?\/?>\n?/g, '\n')
    .replace(/<!-- ia\d+ -->|<\/?span\b[^<>]*>/g, '');
}

/** 3.0 and 3.1: BBCode, where only the tags that end in the post's uid count. */
function fromBbcode(text: string, uid: string): Markup[] {
  const root = newTag('');
  const open = [root];
  const tags = new RegExp(
    String.raw`\[(/?)([\w*-]{1,30})(=(?:(?!:${uid}\]).){0,2000}?|:[muo])?:${uid}\]`,
    'g',
  );
  const source = withoutHtml(text);
  let at = 0;
  for (const { 0: whole, 1: slash = '', 2: given = '', 3: rest = '', index } of uid
    ? source.matchAll(tags)
    : []) {
    const name = given === '*' ? 'li' : given.toLowerCase();
    const argument = rest.startsWith('=') ? unescaped(rest.slice(1)) : undefined;
    const typed = `[${slash}${given}${argument === undefined ? '' : `=${argument}`}]`;
    open.at(-1)?.children.push(unescaped(source.slice(at, index)));
    at = index + whole.length;
    if (name === 'li' && !slash && open.at(-1)?.name === 'li') open.pop();
    const match = slash ? open.findLastIndex((tag) => tag.name === name) : -1;
    if (match > 0) (open.splice(match)[0] ?? root).closing = typed;
    else if (slash || open.length > DEEPEST) open.at(-1)?.children.push(typed);
    else {
      const tag = { ...newTag(name, typed), argument: argument?.replace(/^"(.*)"$/s, '$1') };
      open.at(-1)?.children.push(tag);
      open.push(tag);
    }
  }
  open.at(-1)?.children.push(unescaped(source.slice(at)));
  return root.children;
}

export function readMarkup(text: string, uid: string): Markup[] {
  if (!/^<[rt][ >]/.test(text)) return fromBbcode(text, uid.replace(/\W/g, ''));
  try {
    return fromXml(text);
  } catch {
    // A column that was too short can have cut it off.
    return [unescaped(text.replace(/<[^<>]*>/g, ''))];
  }
}
