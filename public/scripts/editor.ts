import '@github/markdown-toolbar-element';
import { pasteAsMarkdown } from './lib/pasting.js';

import { complete, emojiSuggestions, memberSuggestions } from './lib/completion.js';
import { keepDraft } from './lib/drafts.js';
import { afterPause, ask, find, url } from './lib/page.js';
import { replyInPlace } from './lib/replying.js';
import { continueLists, growWithText } from './lib/typing.js';
import { takeUploads } from './lib/uploads.js';

const editor = find('[data-editor]');
const text = find('textarea[name=body]', editor, HTMLTextAreaElement);
const form = text.form as HTMLFormElement;

const SHORTCUTS: Partial<Record<string, string>> = { b: 'bold', i: 'italic', k: 'link' };

form.addEventListener('keydown', (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.shiftKey || event.altKey) return;
  // On a keyboard for another script, the key is known only by its place.
  const letter = /^[a-z]$/i.test(event.key) ? event.key : event.code.replace('Key', '');
  const format = event.target === text && SHORTCUTS[letter.toLowerCase()];
  if (event.key === 'Enter') form.requestSubmit();
  else if (format) find(`[data-md-button=${format}]`, editor).click();
  else return;
  event.preventDefault();
});

/** As the server would render it. */
async function showPreview(): Promise<void> {
  const [body, box] = [text.value, find('[data-live]', editor)];
  const fits = Array.from(body).length <= Number(box.dataset.limit);
  const html = fits
    ? ((await ask(url('/preview'), [['body', body]]).catch(() => '')) as string)
    : '';
  if (body !== text.value) return;
  find('.post-body', box).innerHTML = html;
  box.hidden = !html;
}

const previewSoon = afterPause(showPreview);
text.addEventListener('input', previewSoon);

const files = editor.querySelector<HTMLInputElement>('[type=file]');
if (files) takeUploads(editor, text, files);
keepDraft(editor, form);
if (text.value && !document.querySelector('#preview')) previewSoon();
if (text.autofocus) text.setSelectionRange(text.value.length, text.value.length);
pasteAsMarkdown(text);
growWithText(text);
continueLists(text);
replyInPlace(editor, text);
complete(text, [
  {
    typed: /(?<![\w@]|\w\.|(?<!@\S{1,60})\/)@([\p{L}\p{M}\p{N}_]{1,40})$/u,
    suggest: memberSuggestions(' '),
  },
  { typed: /(?<![\w:/]):([a-z+][\w+-]{1,40})$/i, suggest: emojiSuggestions },
]);
