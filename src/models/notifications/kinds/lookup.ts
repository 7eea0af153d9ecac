import * as declared from './index.js';
import type { Kind } from './kind.js';

export type KindName = keyof typeof declared;

/** Lowest rank first. */
export const KINDS = Object.entries(declared)
  .map(([name, kind]) => ({ ...kind, name: name as KindName }))
  .sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0));

export const kindNamed = (name: string): Kind => declared[name as KindName];

export function kindsThat(passes: (kind: Kind) => unknown): KindName[] {
  return KINDS.filter(passes).map(({ name }) => name);
}
