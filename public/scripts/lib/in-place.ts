// Likes, bookmarks and votes without leaving the page.

import { ask, create, find } from './page.js';

async function press(button: HTMLButtonElement, article: Element): Promise<void> {
  const selector = button.closest('.poll') ? '.poll' : 'footer';
  const part = find(`:scope > ${selector}`, article);
  const ticked = part.querySelectorAll<HTMLInputElement>('[name=optionIds]:checked');
  const fields = [button, ...ticked]
    .filter(({ name }) => name)
    .map(({ name, value }) => [name, value]);
  const focused = button.closest('.menu') ? 'summary' : '.in-place';
  part.querySelector('[role=alert]')?.remove();
  part.ariaBusy = 'true';
  try {
    const { html } = (await ask(button.formAction, fields)) as { html: string };
    const fresh = find(`article > ${selector}`, new DOMParser().parseFromString(html, 'text/html'));
    part.replaceWith(fresh);
    fresh.querySelector<HTMLElement>(focused)?.focus({ preventScroll: true });
  } catch (error) {
    button.closest('details')?.removeAttribute('open');
    part.append(
      create('p', { className: 'invalid-feedback', role: 'alert' }, (error as Error).message),
    );
    part.ariaBusy = null;
  }
}

export function actInPlace(): void {
  document.addEventListener('click', (event) => {
    const button = (event.target as Element).closest<HTMLButtonElement>('button.in-place');
    const article = button?.closest('article');
    if (!button || !article) return;
    event.preventDefault();
    if (!button.closest('[aria-busy]')) void press(button, article);
  });
}
