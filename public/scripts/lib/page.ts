// What every script needs of its page and of the server.

/** For an element that the page's template always has. */
export function find<T extends HTMLElement = HTMLElement>(
  selector: string,
  within: ParentNode = document,
  kind?: new () => T,
): T {
  const element = within.querySelector<T>(selector);
  if (!element || (kind && !(element instanceof kind)))
    throw new Error(`The page has no ${selector}`);
  return element;
}

export function create<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}

/** Addresses and translated words, which the header gives to a member's scripts. */
export const settings = (): DOMStringMap => find('[data-member]').dataset;

/** Of a path from the forum's root. */
export const url = (path: string): string => (settings().root ?? '') + path;

/** Asks the server for JSON, also where it refuses. */
export const IN_PLACE = 'Stoa-In-Place';

/** The server's answer. Throws with the reason, in the member's language. */
export function answerIn(text: string): unknown {
  if (!/^["[{]/.test(text)) throw new Error(settings().offline);
  const answer = JSON.parse(text) as { error?: string };
  if (answer.error) throw new Error(answer.error);
  return answer;
}

/** Gets, or with fields posts. */
export async function ask(address: string, fields?: string[][]): Promise<unknown> {
  const body = fields && new URLSearchParams([...fields, ['_csrf', token()]]);
  const text = await fetch(address, {
    method: body ? 'POST' : 'GET',
    body,
    headers: { [IN_PLACE]: '1' },
  })
    .then((answer) => answer.text())
    .catch(() => '');
  return answerIn(text);
}

export const token = (): string => find('[name=_csrf]', document, HTMLInputElement).value;

/** Runs the work a moment after the last call, and lets it fail quietly. */
export function afterPause(work: () => Promise<void>, milliseconds = 400): () => void {
  let timer: number | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(() => void work().catch(() => undefined), milliseconds);
  };
}
