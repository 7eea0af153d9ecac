import type { MarkdownIt, StateCore } from 'markdown-it';

const BOX = /^\[([ x])\]\s+(?=\S)/i;

function markTasks(state: StateCore): void {
  const html = (content: string) =>
    Object.assign(new state.Token('html_inline', '', 0), { content });
  for (const [index, { type, content, children }] of state.tokens.entries()) {
    const [item, first] = [state.tokens[index - 2], children?.[0]];
    const box = type === 'inline' && item?.type === 'list_item_open' && BOX.exec(content);
    if (!box || !first?.content.startsWith(box[0].slice(0, 3))) continue;
    item.attrSet('class', 'task');
    first.content = first.content.slice(3);
    const checked = box[1] === ' ' ? '' : ' checked';
    children?.unshift(html(`<label><input type="checkbox" disabled${checked}>`));
    children?.push(html('</label>'));
  }
}

/** `- [ ]` and `- [x]`, as on GitHub. A box is ticked by editing the post. */
export function taskLists({ core }: MarkdownIt): void {
  core.ruler.after('inline', 'tasks', markTasks);
}
