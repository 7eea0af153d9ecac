// Choosing a category puts its template in the editor, unless something has been written there.

const select = document.querySelector<HTMLSelectElement>('#categoryId');
const editor = document.querySelector<HTMLTextAreaElement>('#body');
const templates = new Map(
  [...document.querySelectorAll<HTMLElement>('[data-template]')].map(({ dataset }) => [
    dataset.categoryId,
    dataset.template,
  ]),
);

select?.addEventListener('change', () => {
  if (!editor || !['', ...templates.values()].includes(editor.value.trimEnd())) return;
  editor.value = templates.get(select.value) ?? '';
  editor.dispatchEvent(new Event('input', { bubbles: true }));
});
