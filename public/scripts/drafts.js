// Keeps what is typed in this browser until it has been posted, is cancelled, or its member logs out.

const PREFIX = 'stoa.draft:';
const SENT = 'stoa.draft-sent';

// Only a form that was taken leads to a post's own address. One that came back is still on its way.
const sent = JSON.parse(sessionStorage.getItem(SENT)) ?? [];
const hasComeBack = document.querySelector('[role=alert], #preview');
if (location.hash.startsWith('#post-')) for (const key of sent) localStorage.removeItem(key);
if (!hasComeBack) sessionStorage.removeItem(SENT);

const editor = document.querySelector('[data-editor]');
if (editor) {
  const form = editor.closest('form');
  const { elements } = form;
  const fields = ['recipients', 'title', 'categoryId', 'tags', 'body'].flatMap(
    (name) => elements[name] ?? [],
  );
  // A draft belongs to the version of the post, the recipient or the category that it started from.
  const query = new URLSearchParams(location.search);
  const start = elements.seen?.value ?? query.get('to') ?? query.get('category');
  const key = PREFIX + [editor.dataset.editor, form.action, start].join(' ');
  const draft = JSON.parse(localStorage.getItem(key));

  const isUntouched = !hasComeBack && (!elements.body.value || elements.seen);
  if (draft && isUntouched) {
    for (const field of fields) field.value = draft[field.name] ?? field.value;
  }

  form.addEventListener('input', () => {
    const values = Object.fromEntries(fields.map(({ name, value }) => [name, value]));
    if (values.body || values.title) localStorage.setItem(key, JSON.stringify(values));
    else localStorage.removeItem(key);
  });
  form.addEventListener('submit', () =>
    sessionStorage.setItem(SENT, JSON.stringify(hasComeBack ? [...sent, key] : [key])),
  );
  editor
    .querySelector('[data-cancel]')
    ?.addEventListener('click', () => localStorage.removeItem(key));
}
