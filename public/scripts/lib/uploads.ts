// Uploads chosen, pasted and dropped files at once. An image goes into the text, and any other file into the list.

import { listFile } from './choices.js';
import { answerIn, create, find, IN_PLACE, token, url } from './page.js';
import { beforeCaret, gapAfter, insert } from './typing.js';

interface Stored {
  id: number;
  name: string;
  /** For an image. */
  markdown: string | null;
}

/** `fetch` cannot report an upload's progress. Gives nothing if it is cancelled. */
function send(
  address: string,
  file: File,
  bar: HTMLProgressElement,
  signal: AbortSignal,
): Promise<string | undefined> {
  if (signal.aborted) return Promise.resolve(undefined);
  return new Promise((resolve) => {
    const [request, body] = [new XMLHttpRequest(), new FormData()];
    body.append('_csrf', token());
    body.append('files', file);
    request.upload.addEventListener(
      'progress',
      ({ loaded, total }) => (bar.value = loaded / total),
    );
    request.addEventListener('loadend', () =>
      resolve(signal.aborted ? undefined : request.responseText),
    );
    signal.addEventListener('abort', () => request.abort());
    request.open('POST', address);
    request.setRequestHeader(IN_PLACE, '1');
    request.send(body);
  });
}

/** Keeps the caret where the member has gone on typing. */
function replace(text: HTMLTextAreaElement, marker: string, words: string): void {
  const at = text.value.indexOf(marker);
  if (at < 0) return;
  text.setRangeText(words, at, at + marker.length, 'preserve');
  text.dispatchEvent(new Event('input', { bubbles: true }));
}

export function takeUploads(
  editor: HTMLElement,
  text: HTMLTextAreaElement,
  field: HTMLInputElement,
): void {
  const box = find('.uploads', editor);
  const { limit, tooLarge, uploading = '', cancelLabel = '', retry = '' } = box.dataset;
  const button = (label: string, onclick: () => void) =>
    create('button', { type: 'button', className: 'btn btn-link', onclick }, label);
  // One at a time, which keeps their order.
  let queue = Promise.resolve();
  let [count, unfinished] = [0, 0];

  function add(file: File): void {
    const marker = `![${uploading} ${++count}…]()`;
    const gap = gapAfter(beforeCaret(text));
    if (file.type.startsWith('image/')) insert(text, `${gap}${marker}\n\n`, text.selectionEnd);
    const [bar, cancelled] = [
      create('progress', { value: 0, ariaLabel: file.name }),
      new AbortController(),
    ];
    const row = create(
      'div',
      { className: 'upload' },
      file.name,
      bar,
      button(cancelLabel, () => cancelled.abort()),
    );
    box.append(row);
    unfinished++;

    async function upload(): Promise<void> {
      if (file.size > Number(limit)) throw new Error(tooLarge);
      const answer = await send(url('/attachments'), file, bar, cancelled.signal);
      const stored = answer === undefined ? undefined : (answerIn(answer) as Stored);
      row.remove();
      if (!stored) return;
      if (!stored.markdown) listFile(editor, { id: String(stored.id), label: stored.name });
      else if (text.value.includes(marker)) replace(text, marker, stored.markdown);
      else insert(text, `${gapAfter(beforeCaret(text))}${stored.markdown}\n\n`, text.selectionEnd);
    }

    function complain({ message }: Error): void {
      const again = () => {
        row.remove();
        add(file);
      };
      row.replaceChildren(
        create(
          'span',
          { className: 'invalid-feedback', role: 'alert' },
          `${file.name}: ${message}`,
        ),
        button(retry, again),
        button(cancelLabel, () => row.remove()),
      );
    }

    queue = queue
      .then(upload)
      .catch(complain)
      .then(() => {
        replace(text, `${marker}\n\n`, '');
        replace(text, marker, '');
        unfinished--;
      });
  }

  function take(event: Event, data: DataTransfer | null): void {
    if (!data?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    for (const file of data.files) add(file);
  }

  field.addEventListener('change', () => {
    for (const file of field.files ?? []) add(file);
    field.value = '';
  });
  find('[data-md-button=upload]', editor).addEventListener('click', () => field.click());
  // Before the handlers for pasted text.
  const early = { capture: true };
  editor.addEventListener(
    'paste',
    // Office programs copy a picture of the text along with it.
    (event) =>
      !event.clipboardData?.types.includes('text/plain') && take(event, event.clipboardData),
    early,
  );
  editor.addEventListener('drop', (event) => take(event, event.dataTransfer), early);
  editor.addEventListener(
    'dragover',
    (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
  );

  // The form waits for its files, and stays if one of them fails.
  text.form?.addEventListener('submit', (event) => {
    if (unfinished === 0) return;
    event.preventDefault();
    void queue.then(() => box.childElementCount === 0 && text.form?.requestSubmit(event.submitter));
  });
}
