import { createRequire } from 'node:module';
import type { HLJSApi } from 'highlight.js';

/** Some grammars take quadratic time, and a longer block is a log rather than an example. */
const LONGEST_HIGHLIGHTED = 8000;

const require = createRequire(import.meta.url);

/** Returns HTML, or nothing where the code should stay plain. */
export function highlight(code: string, language: string): string {
  if (!language || code.length > LONGEST_HIGHLIGHTED) return '';
  // Loaded on first use, as most forums never see code.
  const hljs = require('highlight.js/lib/common') as HLJSApi;
  return hljs.getLanguage(language)
    ? hljs.highlight(code, { language, ignoreIllegals: true }).value
    : '';
}
