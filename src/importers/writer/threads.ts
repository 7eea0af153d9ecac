import { cleanLine } from '../../content/text.js';
import type { Transaction } from '../../db/database.js';
import { insertInBatches, insertRows } from '../../db/rows.js';
import { cleanTag, distinctTags, tagKey } from '../../models/threads/tags.js';
import { THE_START } from '../../models/following/batches.js';
import type { Key, Ledger } from './ledger.js';
import { publicCategory } from './places.js';
import { countAdded, type Run } from './run.js';

export interface SourceThread {
  key: Key;
  title: string;
  tags?: string[];
  pinned?: boolean;
  locked?: boolean;
  /** A category's id, a public category's name, or the members of a conversation. */
  place: number | string | Key[];
}

export interface Opening {
  thread: SourceThread;
  authorId?: number;
  createdAt: Date;
}

export const titleOf = ({ title }: SourceThread): string => cleanLine(title) || 'Untitled';
const tagsFrom = ({ tags = [] }: SourceThread): string[] =>
  distinctTags(tags.map(cleanTag).filter(Boolean));

export async function writeThreads(
  tx: Transaction,
  run: Run,
  ledger: Ledger,
  openings: Opening[],
  memberIdOf: (key: Key) => number | undefined,
): Promise<void> {
  const named = new Map<unknown, number>();
  for (const {
    thread: { place },
  } of openings)
    if (typeof place === 'string' && !named.has(place))
      named.set(place, await publicCategory(tx, place));
  const data = openings.map(({ thread, authorId, createdAt }) => ({
    categoryId: typeof thread.place === 'number' ? thread.place : (named.get(thread.place) ?? null),
    title: titleOf(thread),
    tags: tagsFrom(thread).join(' '),
    pinned: thread.pinned ?? false,
    locked: thread.locked ?? false,
    authorId: authorId ?? null,
    lastPostAt: createdAt,
  }));
  const ids = await insertRows(tx, 'Thread', data, 'id');
  const threads = openings.map(({ thread }, index) => ({
    ...thread,
    threadId: ids[index] as number,
  }));
  for (const { key, threadId, place } of threads) {
    ledger.set(key, threadId);
    countAdded(run, Array.isArray(place) ? 'conversation' : 'thread');
  }
  const participants = threads.flatMap(({ threadId, place }) =>
    !Array.isArray(place)
      ? []
      : [...new Set(place.flatMap((key) => memberIdOf(key) ?? []))].map((memberId) => ({
          threadId,
          memberId,
        })),
  );
  const tagged = threads.flatMap((thread) =>
    tagsFrom(thread).map((tag) => ({ threadId: thread.threadId, tag: tagKey(tag) })),
  );
  const readMarks = participants.map((each) => ({
    ...each,
    batch: '',
    readFrom: THE_START,
    readAt: run.forum.now(),
  }));
  await insertInBatches(tx, 'ThreadTag', tagged);
  await insertInBatches(tx, 'Participant', participants);
  await insertInBatches(tx, 'ReadMark', readMarks);
}
