// Opens a post's image over the page.

import { create, find } from './lib/page.js';

const dialog = find('.lightbox', document, HTMLDialogElement);

document.addEventListener('click', (event) => {
  const link = (event.target as Element).closest<HTMLAnchorElement>('a.picture');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const { alt } = find('img', link, HTMLImageElement);
  dialog.querySelector('img')?.remove();
  dialog.append(create('img', { referrerPolicy: 'no-referrer', src: link.href, alt }));
  find('a', dialog, HTMLAnchorElement).href = link.href;
  dialog.showModal();
});

dialog.addEventListener('click', () => dialog.close());
