// Shows a chosen icon at once. One that the browser cannot read, such as HEIC, is left to the Preview button.

import { find } from './lib/page.js';

const field = find('input[name=icon]', document, HTMLInputElement);
const icon = find('.profile .icon', document, HTMLImageElement);
const saved = icon.src;

icon.addEventListener('error', () => icon.src !== saved && (icon.src = saved));

field.addEventListener('change', () => {
  const [file] = field.files ?? [];
  icon.src = saved;
  if (!file) return;
  // The CSP allows `data:` images, and not `blob:`.
  const reader = new FileReader();
  reader.addEventListener('load', () => (icon.src = reader.result as string));
  reader.readAsDataURL(file);
});
