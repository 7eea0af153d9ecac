import type { Forum } from '../../models/forum.js';

export interface Tally {
  /** How many were taken, by kind. */
  added: Map<string, number>;
  /** How many were left out, by reason. */
  left: Map<string, number>;
  /** What the owner should know or do. */
  notes: string[];
}

/** One run of an importer. `origin` tells its source from others of the same software. */
export interface Run {
  forum: Forum;
  origin: string;
  tally: Tally;
}

export type Progress = (fraction: number) => void;

export type Source<T> = AsyncIterable<T> | Iterable<T>;

export function beginRun(forum: Forum, origin: string, kinds = ['thread', 'post', 'member']): Run {
  return {
    forum,
    origin,
    tally: { added: new Map(kinds.map((kind) => [kind, 0])), left: new Map(), notes: [] },
  };
}

export function countAdded({ tally }: Run, kind: string, count = 1): void {
  tally.added.set(kind, (tally.added.get(kind) ?? 0) + count);
}

export function leaveOut({ tally }: Run, reason: string, count = 1): void {
  if (count > 0) tally.left.set(reason, (tally.left.get(reason) ?? 0) + count);
}

/** Each batch is one short transaction that leaves the forum whole, so an interrupted import can be run again. */
export async function* inBatches<T>(source: Source<T>, size: number): AsyncGenerator<T[]> {
  const batch: T[] = [];
  for await (const item of source) if (batch.push(item) === size) yield batch.splice(0);
  if (batch.length > 0) yield batch;
}
