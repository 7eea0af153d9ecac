// A list of suggestions at the caret.

import Combobox from '@github/combobox-nav';
import { InputRange } from 'dom-input-range';
import { ask, create, settings, url } from './page.js';
import { beforeCaret, insert, isInCode, type TextField } from './typing.js';

export interface Suggestion {
  label: string;
  /** What takes the place of the typed text. */
  value: string;
}

export interface Completer {
  /** Matches what is being typed, up to the caret. Its group is the query. */
  typed: RegExp;
  suggest: (query: string) => Promise<Suggestion[]>;
}

const MARGIN = 8;

/** Under the caret, or over it where there is no room, and never off a side. */
function place(list: HTMLElement, field: TextField, offset: number): void {
  const range = new InputRange(field, offset);
  const caret = range.getBoundingClientRect();
  // Its hidden copy of the field would keep its width when a phone is turned.
  range.getStyleClone().disconnect();
  const { width, height } = list.getBoundingClientRect();
  // A phone's keyboard takes part of the window.
  const bottom = visualViewport ? visualViewport.offsetTop + visualViewport.height : innerHeight;
  const top = caret.bottom + height + MARGIN > bottom ? caret.top - height : caret.bottom;
  const left = Math.max(
    MARGIN,
    Math.min(caret.left, document.documentElement.clientWidth - width - MARGIN),
  );
  list.style.translate = `${left + scrollX}px ${Math.max(0, top) + scrollY}px`;
}

export function complete(field: TextField, completers: Completer[]): void {
  const list = create('ul', {
    id: `${field.id}-completions`,
    className: 'completions',
    role: 'listbox',
    ariaLabel: settings().suggestions,
    hidden: true,
  });
  Object.assign(list.style, { top: 0, left: 0 });
  field.after(list);
  const combobox = new Combobox(field, list, { firstOptionSelectionMode: 'selected' });
  let start = 0;

  function show(suggestions: Suggestion[]): void {
    combobox.stop();
    list.replaceChildren(
      ...suggestions.map(({ label, value }, at) => {
        const option = create('li', { id: `${list.id}-${at}`, role: 'option', dir: 'auto' }, label);
        option.dataset.value = value;
        return option;
      }),
    );
    list.hidden = suggestions.length === 0;
    if (!list.hidden) {
      place(list, field, start);
      combobox.start();
    }
    // ARIA does not let a field of several lines be a combobox.
    if (field instanceof HTMLTextAreaElement)
      for (const name of ['role', 'aria-expanded']) field.removeAttribute(name);
  }

  async function update(): Promise<void> {
    const before = beforeCaret(field);
    const isCode = field instanceof HTMLTextAreaElement && isInCode(field);
    const completer = isCode ? undefined : completers.find(({ typed }) => typed.test(before));
    const [whole = '', query = ''] = completer?.typed.exec(before) ?? [];
    const suggestions = completer ? await completer.suggest(query).catch(() => []) : [];
    if (before !== beforeCaret(field) || document.activeElement !== field) return;
    start = before.length - whole.length;
    show(suggestions);
  }

  show([]);
  field.addEventListener('input', () => void update());
  // Not on `resize`, which a phone's keyboard causes.
  matchMedia('(orientation: portrait)').addEventListener('change', () => show([]));
  for (const name of ['blur', 'click']) field.addEventListener(name, () => show([]));
  (field as HTMLElement).addEventListener(
    'keydown',
    ({ key }) => /^(Escape|Arrow(Left|Right)|Home|End|Page\w+)$/.test(key) && show([]),
  );
  // Keeps the focus in the field.
  list.addEventListener('mousedown', (event) => event.preventDefault());
  list.addEventListener('combobox-commit', ({ target }) => {
    insert(field, (target as HTMLElement).dataset.value ?? '', start, beforeCaret(field).length);
  });
}

/** `after` follows the handle that is chosen. */
export function memberSuggestions(after: string): Completer['suggest'] {
  return async (query) => {
    const [, kind, id = ''] = /\/(thread|post)s\/(\d+)/.exec(location.pathname) ?? [];
    const asked = new URLSearchParams({ q: query, ...(kind && { [`${kind}Id`]: id }) });
    const members = (await ask(url(`/mentions?${asked.toString()}`))) as {
      handle: string;
      displayName: string;
    }[];
    return members.map(({ handle, displayName }) => ({
      label: `@${handle} · ${displayName}`,
      value: `@${handle}${after}`,
    }));
  };
}

export async function emojiSuggestions(query: string): Promise<Suggestion[]> {
  const all = (await ask(url(`/emoji?q=${encodeURIComponent(query)}`))) as {
    name: string;
    emoji: string;
  }[];
  return all.map(({ name, emoji }) => ({ label: `${emoji} :${name}:`, value: `:${name}: ` }));
}
