// Shows the post as the server would render it, a moment after the typing stops.

const editor = document.querySelector('[data-editor]');
const text = editor.querySelector('textarea');
const box = editor.querySelector('[data-live]');

async function rendered(body) {
  const fields = new URLSearchParams({ _csrf: text.form.elements._csrf.value, body });
  return (await fetch(`${editor.dataset.root}/preview`, { method: 'POST', body: fields })).json();
}

async function refresh() {
  const body = text.value;
  const html = body.trim() && (await rendered(body).catch(() => ''));
  if (body !== text.value) return;
  box.firstElementChild.innerHTML = html;
  box.hidden = !html;
}

let timer;
text.addEventListener('input', () => {
  clearTimeout(timer);
  timer = setTimeout(refresh, 400);
});
