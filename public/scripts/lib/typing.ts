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

/** It may stand in a quotation or a list. */
const FENCE = /^(?:[ \t>]|[-*+] |\d{1,9}[.)] )*(`{3,}(?!.*`)|~{3,})(.*)/gm;
const CODE_SPAN = /\\.|(`+)(?!`).*?(?<!`)\1(?!`)/g;

/** Whether the caret is in a fenced or indented block, or after a backtick that opens code on its line. */
export function isInCode(text: HTMLTextAreaElement): boolean {
  const before = beforeCaret(text);
  let open = '';
  for (const [, fence = '', rest = ''] of before.matchAll(FENCE))
    if (!open) open = fence;
    else if (fence.startsWith(open) && !rest.trim()) open = '';
  const [earlier = '', block = ''] = ['', ...before.split(/\n\s*\n/)].slice(-2);
  const isIndented =
    /^( {4}|\t)/.test(block) && ![earlier, block].some((part) => /^\s*([-*+]|\d+[.)]) /.test(part));
  const line = before.slice(before.lastIndexOf('\n') + 1);
  return open !== '' || isIndented || line.replace(CODE_SPAN, '').includes('`');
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
    if (!line || isInCode(text)) return;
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
