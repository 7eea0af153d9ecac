// Offers members while an @handle is typed.

const editor = document.querySelector('[data-editor]');
const text = editor.querySelector('textarea');
const list = editor.querySelector('.completions');

const typed = () =>
  /(?<![\w@/.])@([\p{L}\p{M}\p{N}_]{1,40})$/u.exec(text.value.slice(0, text.selectionStart))?.[1];

function highlight(chosen) {
  for (const option of list.children) option.ariaSelected = option === chosen;
  if (chosen) text.setAttribute('aria-activedescendant', chosen.id);
  else text.removeAttribute('aria-activedescendant');
}

function offer(members) {
  const options = members.map(({ id, handle, displayName }) => {
    const option = Object.assign(document.createElement('li'), {
      id: `member-${id}`,
      role: 'option',
    });
    option.dataset.handle = handle;
    option.textContent = `@${handle} · ${displayName}`;
    return option;
  });
  list.replaceChildren(...options);
  list.hidden = options.length === 0;
  highlight(options[0]);
}

function accept({ dataset: { handle } }) {
  const name = typed();
  if (!handle || !name) return;
  text.selectionStart -= name.length;
  document.execCommand('insertText', false, `${handle} `);
}

// Right under the text, where a phone's keyboard does not hide it.
text.after(list);
text.setAttribute('aria-autocomplete', 'list');
text.setAttribute('aria-controls', list.id);
text.addEventListener('blur', () => offer([]));

text.addEventListener('input', async () => {
  const name = typed();
  if (!name) return offer([]);
  const members = await fetch(`${editor.dataset.root}/mentions?q=${encodeURIComponent(name)}`)
    .then((answer) => answer.json())
    .catch(() => []);
  if (name === typed()) offer(members);
});

text.addEventListener('keydown', (event) => {
  const current = list.querySelector('[aria-selected=true]');
  const action = {
    ArrowDown: () => highlight(current.nextSibling ?? list.firstChild),
    ArrowUp: () => highlight(current.previousSibling ?? list.lastChild),
    Enter: () => accept(current),
    Tab: () => accept(current),
    Escape: () => offer([]),
  }[event.key];
  if (!current || !action || !typed() || event.isComposing || event.ctrlKey || event.metaKey)
    return;
  event.preventDefault();
  action();
});

list.addEventListener('mousedown', (event) => {
  // Keeps the focus in the text.
  event.preventDefault();
  accept(event.target);
});
