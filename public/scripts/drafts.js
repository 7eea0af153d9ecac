// Keeps what is typed in this browser until it has been posted, is cancelled, or its member logs out.

const PREFIX = 'stoa.draft:';
const SENT = 'stoa.draft-sent';

// Only a form that was taken leads to a post's own address.
if (location.hash.startsWith('#post-')) localStorage.removeItem(sessionStorage.getItem(SENT));
sessionStorage.removeItem(SENT);

const editor = document.querySelector('[data-editor]');
if (editor) {
  const form = editor.closest('form');
  const { elements } = form;
  const fields = ['recipients', 'title', 'categoryId', 'tags', 'body'].flatMap(
    (name) => elements[name] ?? [],
  );
  // The draft of an edit belongs to the version of the post that it started from.
  const key = PREFIX + [editor.dataset.editor, form.action, elements.seen?.value].join(' ');
  const draft = JSON.parse(localStorage.getItem(key));

  const isUntouched =
    !form.querySelector('.is-invalid, #preview') && (!elements.body.value || elements.seen);
  if (draft && isUntouched) {
    for (const field of fields) field.value = draft[field.name] ?? field.value;
  }

  form.addEventListener('input', () => {
    const values = Object.fromEntries(fields.map(({ name, value }) => [name, value]));
    if (values.body || values.title) localStorage.setItem(key, JSON.stringify(values));
    else localStorage.removeItem(key);
  });
  form.addEventListener('submit', () => sessionStorage.setItem(SENT, key));
  editor
    .querySelector('[data-cancel]')
    ?.addEventListener('click', () => localStorage.removeItem(key));
}
