// BBCode as a tree. Each board finds the tags in its own way, and they are nested here.

export interface Tag {
  name: string;
  /** What followed `=`, such as a link's address or a quotation's author. */
  argument?: string;
  attributes: Record<string, string | undefined>;
  /** As it was typed, for a tag that we do not know. */
  opening: string;
  closing: string;
  children: Markup[];
}

export type Markup = Tag | string;

/** Past this, tags stay as the text that was typed. */
export const DEEPEST = 24;

export function newTag(name: string, more: Partial<Tag> = {}): Tag {
  return { name, attributes: {}, opening: '', closing: '', children: [], ...more };
}

export class TreeBuilder {
  readonly root = newTag('');
  private readonly open: Tag[] = [];
  /** Tags that were closed along with one around them, whose own end is yet to come. */
  private readonly owed: string[] = [];

  isIn(name: string): boolean {
    return this.open.some((tag) => tag.name === name);
  }

  add(node: Markup): void {
    if (node) (this.open.at(-1) ?? this.root).children.push(node);
  }

  start(tag: Tag): void {
    // An item ends where the next one starts.
    const last = this.open.findLastIndex(({ name }) => name === 'li' || name === 'list');
    if (tag.name === 'li' && this.open[last]?.name === 'li') this.end('li', '');
    if (this.open.length >= DEEPEST) {
      this.add(tag.opening);
      return;
    }
    this.add(tag);
    this.open.push(tag);
  }

  end(name: string, typed: string): void {
    const at = this.open.findLastIndex((tag) => tag.name === name);
    const [tag, ...inner] = at < 0 ? [] : this.open.splice(at);
    this.owed.push(...inner.map((each) => each.name));
    if (tag) tag.closing = typed;
    else if (this.owed.includes(name)) this.owed.splice(this.owed.lastIndexOf(name), 1);
    else this.add(typed);
  }
}

/** The words alone, or with the tags as they were typed. */
export function typedText(nodes: Markup[], withTags = false): string {
  return nodes
    .map((node) =>
      typeof node === 'string'
        ? node
        : withTags
          ? node.opening + typedText(node.children, true) + node.closing
          : typedText(node.children),
    )
    .join('');
}

/** For where there is no Markdown, such as a bio: the words, and where their links lead. */
export function plainWords(nodes: Markup[]): string {
  return nodes
    .map((node) => {
      if (typeof node === 'string') return node;
      const words = plainWords(node.children);
      const address = /^(i?url|email)$/.test(node.name) && node.argument;
      if (/^(br|hr|li)$/.test(node.name)) return `\n${words.trim()}`;
      return address && !words.includes(address) ? `${words} (${address})` : words;
    })
    .join('');
}
