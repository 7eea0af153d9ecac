// The formatting buttons, Ctrl+Enter, and quoting without leaving the page.

const editor = document.querySelector('[data-editor]');
const text = editor.querySelector('textarea');
const toolbar = editor.querySelector('.toolbar');

/** Unlike setting the value, this leaves the browser's undo working. */
function insert(words) {
  text.focus();
  document.execCommand('insertText', false, words);
}

const selected = () => text.value.slice(text.selectionStart, text.selectionEnd);
const lineBreak = () => (/(^|\n)$/.test(text.value.slice(0, text.selectionStart)) ? '' : '\n');

function wrap(before, after = before) {
  // A double click can take the space after a word, and Markdown allows none inside its marks.
  text.selectionEnd -= selected().length - selected().trimEnd().length;
  const [start, words] = [text.selectionStart + before.length, selected()];
  insert(before + words + after);
  text.setSelectionRange(start, start + words.length);
}

const formats = {
  bold: () => wrap('**'),
  italic: () => wrap('*'),
  link: () => wrap('[', '](https://)'),
  code: () =>
    selected().trim().includes('\n') ? wrap(`${lineBreak()}\`\`\`\n`, '\n```\n') : wrap('`'),
  quote: () => insert(lineBreak() + selected().replace(/^/gm, '> ')),
  list: () => insert(lineBreak() + selected().replace(/^/gm, '- ')),
};

toolbar.hidden = false;
toolbar.addEventListener('click', ({ target }) => formats[target.dataset.format]?.());

text.form.addEventListener('keydown', (event) => {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  text.form.requestSubmit();
});

async function quote(link) {
  const selection = getSelection();
  const chosen =
    link.closest('article').contains(selection.anchorNode) && selection.toString().trim();
  const page = new DOMParser().parseFromString(await (await fetch(link.href)).text(), 'text/html');
  const whole = page.querySelector('[data-editor] textarea').value;
  const quotation = chosen
    ? `${whole.split('\n')[0]}\n>\n${chosen.replace(/^/gm, '> ')}\n\n`
    : whole;
  text.setSelectionRange(text.value.length, text.value.length);
  insert((text.value.trim() ? '\n\n' : '') + quotation);
}

for (const link of document.querySelectorAll('[data-quote]')) {
  link.addEventListener('click', (event) => {
    event.preventDefault();
    quote(link).catch(() => location.assign(link.href));
  });
}
