// The editor's ticked boxes: the files that are attached, and the post that is being answered.

import { create, find } from './page.js';

export interface Choice {
  id: string;
  label: string;
}

export function listFile(editor: HTMLElement, { id, label }: Choice): void {
  const box = create('input', {
    className: 'form-check-input',
    type: 'checkbox',
    name: 'attachmentIds',
    value: id,
    checked: true,
  });
  const list = find('.attached', editor);
  list.append(create('label', { className: 'form-check' }, box, label));
  list.hidden = false;
  box.dispatchEvent(new Event('input', { bubbles: true }));
}

export function replyTo(editor: HTMLElement, { id, label }: Choice): void {
  const line = find('.replying', editor);
  const box = Object.assign(find('input', line, HTMLInputElement), { value: id, checked: true });
  find('bdi', line).textContent = label;
  line.hidden = false;
  box.dispatchEvent(new Event('input', { bubbles: true }));
}

export function ticked(editor: HTMLElement, name: 'attachmentIds' | 'replyToId'): Choice[] {
  return [...editor.querySelectorAll<HTMLInputElement>(`[name=${name}]:checked`)].map(
    ({ value, parentElement }) => ({
      id: value,
      label: (parentElement?.querySelector('bdi') ?? parentElement)?.textContent.trim() ?? '',
    }),
  );
}
