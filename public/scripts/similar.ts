// Shows the threads that are like a new one's title, a moment after the typing stops.

import { afterPause, ask, find } from './lib/page.js';

const title = find('input[name=title]', document, HTMLInputElement);
const box = find('[data-similar]');
let shown = '';

async function refresh(): Promise<void> {
  const typed = title.value;
  const html = (await ask(
    `${box.dataset.similar ?? ''}?title=${encodeURIComponent(typed)}`,
  )) as string;
  // A screen reader would read an unchanged list out again.
  if (typed === title.value && html !== shown) box.innerHTML = shown = html;
}

title.addEventListener('input', afterPause(refresh));
