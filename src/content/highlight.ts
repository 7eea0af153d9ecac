// Some grammars take quadratic time, each on input of its own, so the clock is the only bound that holds for all.

import { createRequire } from 'node:module';
import { createContext, Script } from 'node:vm';
import type { HLJSApi, Language } from 'highlight.js';

/** A longer block is a log rather than an example. */
const LONGEST_HIGHLIGHTED = 8000;
/** For all the blocks of one post. Ordinary code of the longest kind takes a sixth of the time. */
const ALLOWANCE_MS = 80;
/** No grammar is slow on so little. */
const SHORT = 300;

const require = createRequire(import.meta.url);
let sandbox: { work?: () => string } | undefined;
const DO_WORK = new Script('work()');

/** Only a script can be stopped in the middle of a regular expression. */
function within(milliseconds: number, work: () => string): string | undefined {
  sandbox ??= createContext({});
  sandbox.work = work;
  try {
    return DO_WORK.runInContext(sandbox, { timeout: Math.ceil(milliseconds) }) as string;
  } catch (error) {
    if ((error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    return undefined;
  }
}

/** The clock also runs while the process waits for a core, and processor time also counts other threads. */
function stopwatch(): () => number {
  const [start, used] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(used);
    return Math.min(performance.now() - start, (user + system) / 1000);
  };
}

/** A grammar is compiled on first use, and one that was stopped in the middle of that would stay broken. */
function renewHalfCompiled(hljs: HLJSApi): void {
  for (const name of hljs.listLanguages()) {
    const grammar = hljs.getLanguage(name) as Language & { isCompiled?: true; matcher?: object };
    if (grammar.isCompiled && !grammar.matcher && grammar.rawDefinition)
      hljs.registerLanguage(name, grammar.rawDefinition);
  }
}

/** For one post. The function gives HTML, or nothing where the code should stay plain. */
export function highlighter(): (code: string, language: string) => string {
  let left = ALLOWANCE_MS;
  return (code, language) => {
    if (!language || code.length > LONGEST_HIGHLIGHTED) return '';
    // Loaded on first use, as most forums never see code.
    const hljs = require('highlight.js/lib/common') as HLJSApi;
    if (!hljs.getLanguage(language)) return '';
    const work = () => hljs.highlight(code, { language, ignoreIllegals: true }).value;
    let html: string | undefined;
    while (html === undefined && left > 0) {
      const elapsed = stopwatch();
      html = code.length <= SHORT ? work() : within(left, work);
      if (html === undefined) renewHalfCompiled(hljs);
      left -= elapsed();
    }
    return html ?? '';
  };
}
