// Reply and Quote on a post, without leaving the page.

import { replyTo } from './choices.js';
import { find } from './page.js';
import { gapAfter, insert } from './typing.js';

/** Pressing a button can clear the selection, so it is noted before. */
let selected: { words: string; node: Node | null } = { words: '', node: null };

async function quote(
  text: HTMLTextAreaElement,
  button: HTMLButtonElement,
  article: Element,
): Promise<void> {
  const chosen = article.contains(selected.node) && selected.words;
  const html = await (await fetch(`${text.form?.action ?? ''}?quote=${button.value}`)).text();
  const page = new DOMParser().parseFromString(html, 'text/html');
  const whole = page.querySelector<HTMLTextAreaElement>('[data-editor] textarea')?.value;
  if (!whole) throw new Error('The post cannot be quoted');
  const quotation = chosen
    ? `${whole.split('\n')[0] ?? ''}\n>\n${chosen.replace(/^/gm, '> ')}\n\n`
    : whole;
  insert(text, gapAfter(text.value) + quotation, text.value.length);
}

export function replyInPlace(editor: HTMLElement, text: HTMLTextAreaElement): void {
  document.addEventListener('selectionchange', () => {
    const selection = getSelection();
    const isInMenu = document.activeElement?.closest('.menu');
    if (!isInMenu)
      selected = { words: selection?.toString().trim() ?? '', node: selection?.anchorNode ?? null };
  });

  document.addEventListener('click', (event) => {
    const button = (event.target as Element).closest<HTMLButtonElement>(
      '[name=quote], [name=replyTo]',
    );
    const article = button?.closest('article');
    if (!button || !article) return;
    event.preventDefault();
    if (button.name === 'quote') {
      // The server then says what is wrong, and gives the text back.
      quote(text, button, article).catch(() => text.form?.requestSubmit(button));
      return;
    }
    const label = ['.name', '.number'].map((part) => find(part, article).textContent).join(' ');
    replyTo(editor, { id: button.value, label });
    text.focus();
  });
}
