import { SaxesParser } from 'saxes';

export interface Element {
  /** Without its prefix. */
  name: string;
  attributes: Partial<Record<string, string>>;
  children: Element[];
  /** All that is inside it, so that a comment cannot cut a signed name short. */
  text: string;
}

/** The parser reads no DTD, so an entity can neither multiply nor name a file. */
export function parseXml(xml: string): Element {
  const document: Element = { name: '', attributes: {}, children: [], text: '' };
  const open: Element[] = [];
  const current = () => open.at(-1) ?? document;
  const addText = (text = '') => {
    const element = current();
    element.text += text;
  };
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name: name.slice(name.indexOf(':') + 1), attributes, children: [], text: '' };
    current().children.push(element);
    open.push(element);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => addText(open.pop()?.text));
  parser.on('error', (cause) => {
    throw new Error(`It is not XML (${cause.message})`);
  });
  parser.write(xml.trimStart()).close();
  return document.children[0] ?? document;
}

/** The elements at the end of this path of names, each a child of the one before. */
export function elementsAt(parent: Element, ...[name, ...rest]: string[]): Element[] {
  if (!name) return [parent];
  return parent.children.flatMap((child) =>
    child.name === name ? elementsAt(child, ...rest) : [],
  );
}

export const textOf = ({ text }: Element): string => text.trim();
