export type TextField = HTMLTextAreaElement | HTMLInputElement;

/** In place of the selection, or of the given range. Unlike setting the value, this leaves the browser's undo working. */
export function insert(field: TextField, words: string, from?: number, to = from): void {
  field.focus();
  if (from !== undefined && to !== undefined) field.setSelectionRange(from, to);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing has replaced it.
  document.execCommand(words ? 'insertText' : 'delete', false, words);
}

export const beforeCaret = ({ value, selectionStart }: TextField): string =>
  value.slice(0, selectionStart ?? 0);

/** The line breaks that start a new paragraph after this text. */
export function gapAfter(text: string): string {
  return /(^|\n\n)$/.test(text) ? '' : text.endsWith('\n') ? '\n' : '\n\n';
}

/** Quotation marks and indentation, a bullet or a number, a task's box, and the item's text. */
const ITEM = /^([> ]*)(?:([-*+])|(\d{1,8})([.)])) (\[[ x]\] )?(.*)$/i;

/** Enter starts a list's next item, and in an empty one ends the list. */
export function continueLists(text: HTMLTextAreaElement): void {
  // Not `keydown`, which a phone's keyboard does not always send.
  text.addEventListener('beforeinput', (event) => {
    if (event.inputType !== 'insertLineBreak' || text.selectionStart !== text.selectionEnd) return;
    const before = beforeCaret(text);
    const [line, indent = '', bullet, number, mark = '', box, words] =
      ITEM.exec(before.slice(before.lastIndexOf('\n') + 1)) ?? [];
    const isInCode = (before.match(/^```/gm)?.length ?? 0) % 2 === 1;
    if (!line || isInCode) return;
    event.preventDefault();
    const isEmpty = !words && /^(\n|$)/.test(text.value.slice(before.length));
    if (isEmpty) insert(text, '\n', before.length - line.length, before.length);
    else
      insert(text, `\n${indent}${bullet ?? `${Number(number) + 1}${mark}`} ${box ? '[ ] ' : ''}`);
  });
}

/** Up to the height that the style sheet allows. */
export function growWithText(text: HTMLTextAreaElement): void {
  const grow = () => {
    if (text.scrollHeight > text.clientHeight)
      text.style.height = `${text.scrollHeight + text.offsetHeight - text.clientHeight}px`;
  };
  text.addEventListener('input', grow);
  grow();
}
