import { fromWindows1252 } from '../base/encodings.js';

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: ' ' };

/** phpBB and SMF store names, titles and posts escaped for HTML. */
export function unescaped(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(
    /&(?:(amp|lt|gt|quot|nbsp)|#(\d{1,7}|x[\da-f]{1,6}));/gi,
    (entity, name?: string, code = '') => {
      const point = Number(`0${String(code)}`);
      if (name) return ENTITIES[name] ?? entity;
      // Browsers read `&#146;` as Windows' apostrophe.
      return point <= 0x10ffff ? fromWindows1252(String.fromCodePoint(point)) : entity;
    },
  );
}
