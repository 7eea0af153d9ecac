// Adds pasted and dropped files to the form's own file field.

const editor = document.querySelector('[data-editor]');
const field = editor.querySelector('[type=file]');
const clear = editor.querySelector('[data-clear-files]');

function choose(files) {
  const chosen = new DataTransfer();
  for (const file of files) chosen.items.add(file);
  field.files = chosen.files;
  field.closest('details').open = true;
  clear.hidden = files.length === 0;
}

function take(event, { files }) {
  if (files.length === 0) return;
  event.preventDefault();
  choose([...field.files, ...files]);
}

if (field) {
  editor.addEventListener('paste', (event) => {
    // Office programs copy a picture of the text along with it.
    if (!event.clipboardData.types.includes('text/plain')) take(event, event.clipboardData);
  });
  editor.addEventListener(
    'dragover',
    (event) => event.dataTransfer.types.includes('Files') && event.preventDefault(),
  );
  editor.addEventListener('drop', (event) => take(event, event.dataTransfer));
  field.addEventListener('change', () => (clear.hidden = field.files.length === 0));
  clear.addEventListener('click', () => choose([]));
}
