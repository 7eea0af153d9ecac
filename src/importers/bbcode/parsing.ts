import { newTag, TreeBuilder, type Markup, type Tag } from './tree.js';

const TAG = /\[(\/?)([a-z]{1,12}|\*)(=(?:"[^"\n]{0,500}")?[^\]\n]{0,2000}| [^\]\n]{0,2000})?\]/gi;
/** No tag counts inside these. */
const VERBATIM = new Set(['code', 'php', 'nobbc', 'html']);
const NEVER_CLOSED = new Set(['hr', 'br', 'attachment']);

const unquoted = (value: string): string => value.trim().replace(/^(["'])(.*)\1$/s, '$2');

/** `="Ann" pid='1'`, or ` author=Two Words date=1`. */
function tagOf(name: string, opening: string, rest: string): Tag {
  const [, argument, others = ''] = /^(?:=("[^"]*"(?= |$)|.*?(?= \w+=|$)))?(.*)/s.exec(rest) ?? [];
  const pairs = [...others.matchAll(/ (\w+)=("[^"]*"|.*?)(?= \w+=|$)/g)];
  return newTag(name, {
    opening,
    argument: argument && unquoted(argument),
    attributes: Object.fromEntries(
      pairs.map(([, key = '', value = '']) => [key.toLowerCase(), unquoted(value)]),
    ),
  });
}

/**
 * BBCode as members typed it. Only the tags with these names count, and only if they are closed.
 * `decode` comes after the tags are found, as a board may have escaped a bracket to keep it from being one.
 */
export function parseBbcode(
  text: string,
  names: Set<string>,
  decode = (same: string) => same,
): Markup[] {
  if (!text.includes('[')) return [decode(text)];
  const tree = new TreeBuilder();
  const lower = text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const lastEnds = new Map([...lower.matchAll(/\[\/(\w+)\]/g)].map((end) => [end[1], end.index]));
  let at = 0;
  for (const { 0: whole, 1: slash, 2: typed = '', 3: rest = '', index } of text.matchAll(TAG)) {
    const name = typed.toLowerCase();
    if (index < at || !names.has(name)) continue;
    const isBullet = name === '*' && !tree.isIn('list');
    const needsEnd = !slash && name !== '*' && !NEVER_CLOSED.has(name);
    if (needsEnd && (lastEnds.get(name) ?? -1) < index + whole.length) continue;
    if (isBullet && (slash || (index > 0 && text[index - 1] !== '\n'))) continue;
    tree.add(decode(text.slice(at, index)));
    at = index + whole.length;
    const tag = tagOf(
      isBullet ? 'bullet' : name === '*' ? 'li' : name,
      decode(whole),
      decode(rest),
    );
    if (slash) tree.end(tag.name, whole);
    else if (isBullet || NEVER_CLOSED.has(name)) tree.add(tag);
    else if (!VERBATIM.has(name)) tree.start(tag);
    else {
      const end = lower.indexOf(`[/${name}]`, at);
      tree.add({ ...tag, children: [decode(text.slice(at, end))], closing: `[/${name}]` });
      at = end + name.length + 3;
    }
  }
  tree.add(decode(text.slice(at)));
  return tree.root.children;
}
