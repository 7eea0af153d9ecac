// Saves the editor's form as it is typed.

import { listFile, replyTo, ticked } from './choices.js';
import { afterPause, find, url } from './page.js';
import { allUnsaved, hold, send, sendLeftovers, type Unsaved } from './unsaved.js';

const PAUSE_MS = 800;
const RETRY_MS = 10_000;

/** The member and the form's page. */
const placeOf = (ticket: string): string => ticket.split(' ', 2).join(' ');

function fill(editor: HTMLElement, form: HTMLFormElement, unsaved: Unsaved): void {
  const fields = new URLSearchParams(unsaved.fields);
  const listed = ticked(editor, 'attachmentIds').map(({ id }) => id);
  for (const field of form.querySelectorAll<HTMLInputElement>('[name]:not(button, [type=file])')) {
    if (field.type === 'checkbox') field.checked = fields.getAll(field.name).includes(field.value);
    else field.value = fields.get(field.name) ?? field.value;
  }
  for (const file of unsaved.files) if (!listed.includes(file.id)) listFile(editor, file);
  for (const post of unsaved.answering) replyTo(editor, post);
  if (fields.get('pollQuestion'))
    find('#pollQuestion').closest('details')?.setAttribute('open', '');
  find('textarea', editor).dispatchEvent(new Event('input', { bubbles: true }));
}

export function keepDraft(editor: HTMLElement, form: HTMLFormElement): void {
  const ticket = find('[name=_draft]', form, HTMLInputElement);
  const typedAt = find('[name=_typedAt]', form, HTMLInputElement);
  const status = find('[data-draft-status]', editor);
  const { saved = '', waiting = '' } = status.dataset;
  let unsaved: Unsaved | undefined;

  /** So that a reload shows the newest draft, and neither an older one nor a form sent again. */
  function pointAtDraft(): void {
    const path = url(ticket.value.split(' ')[1] ?? '');
    if (form.id !== 'actions') history.replaceState(null, '', path);
  }

  async function save(keepalive = false): Promise<void> {
    const sent = unsaved;
    if (!sent) return;
    try {
      const isSaved = await send(sent, keepalive);
      if (sent !== unsaved) return;
      if (isSaved !== undefined) unsaved = undefined;
      status.textContent = isSaved === undefined ? waiting : isSaved ? saved : '';
      if (isSaved) find('[data-discard]', editor).hidden = false;
    } catch (error) {
      if (sent === unsaved) unsaved = undefined;
      status.textContent = (error as Error).message;
    }
  }

  const saveSoon = afterPause(save, PAUSE_MS);
  form.addEventListener('input', () => {
    if (!typedAt.value) pointAtDraft();
    typedAt.value = String(Math.max(Date.now(), Number(typedAt.value) + 1));
    unsaved = {
      ticket: ticket.value,
      address: url('/drafts'),
      fields: [...new FormData(form)].flatMap(([name, value]) =>
        typeof value === 'string' && name !== '_csrf' ? [[name, value]] : [],
      ),
      files: ticked(editor, 'attachmentIds'),
      answering: ticked(editor, 'replyToId'),
      search: location.search,
    };
    hold(unsaved);
    if (status.textContent === saved) status.textContent = '';
    saveSoon();
  });
  form.addEventListener('submit', () => unsaved && hold({ ...unsaved, wasSent: true }));
  addEventListener('online', () => void save());
  document.addEventListener('visibilitychange', () => document.hidden && void save(true));
  setInterval(() => void save(), RETRY_MS);

  const left = allUnsaved().find(
    (each) =>
      placeOf(each.ticket) === placeOf(ticket.value) &&
      ['', each.search].includes(location.search) &&
      !('cameBack' in editor.dataset),
  );
  sendLeftovers(left);
  if ('cameBack' in editor.dataset) pointAtDraft();
  if (left && !left.wasSent) fill(editor, form, left);
  else if (left)
    send(left).then(
      (isSaved) => isSaved && !typedAt.value && fill(editor, form, left),
      () => undefined,
    );
}
