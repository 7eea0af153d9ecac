// A few characters can ask for a great deal: a table pads its rows, a reference repeats its target,
// and each quotation looks at every line that might go on with it.

import type { Env, MarkdownIt, Token } from 'markdown-it';

export const MAX_NESTING = 40;
/** A step is a token, or a look at a line. */
const MOST_STEPS = 40_000;
/** Only an imported post can be so long. */
const LONGEST_PARSED = 500_000;

class TooManySteps extends Error {}

function count(env: Record<string, unknown>): false {
  const steps = Number(env.steps ?? 0) + 1;
  if (steps > MOST_STEPS) throw new TooManySteps();
  env.steps = steps;
  return false;
}

/** Stops the parser at the first step too many. */
export function stepLimit({ block, inline }: MarkdownIt): void {
  block.ruler.before('table', 'count', ({ env }) => count(env), {
    alt: ['paragraph', 'reference', 'blockquote', 'list'],
  });
  block.State = class extends block.State {
    override push(type: string, tag: string, nesting: Token['nesting']): Token {
      count(this.env);
      return super.push(type, tag, nesting);
    }
  };
  inline.State = class extends inline.State {
    override push(type: string, tag: string, nesting: Token['nesting']): Token {
      count(this.env);
      return super.push(type, tag, nesting);
    }
  };
}

/** Nothing if the text takes too many steps, or if the parser has dropped what is nested too deeply. */
export function wholeTokens(markdown: MarkdownIt, text: string, env: Env): Token[] | undefined {
  if (text.length > LONGEST_PARSED) return undefined;
  try {
    const tokens = markdown.parse(text, env);
    return tokens.some(({ level }) => level >= MAX_NESTING - 1) ? undefined : tokens;
  } catch (error) {
    if (error instanceof TooManySteps) return undefined;
    throw error;
  }
}

/** In characters. There is room for the text with every character escaped. */
export function mostHtmlFor(text: string): number {
  return 6 * text.length + 50_000;
}

/** Of every link's and image's address and title, which is known before any HTML is made. */
export function lengthOfTargets(tokens: Token[]): number {
  let length = 0;
  for (const { attrs, children } of tokens) {
    for (const [, value] of attrs ?? []) length += String(value).length;
    if (children) length += lengthOfTargets(children);
  }
  return length;
}
