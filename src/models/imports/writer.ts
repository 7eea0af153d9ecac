import { cleanLine, cleanText, fold, isBlank } from '../../content/text.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { insertCategory } from '../categories/insertion.js';
import { insertMember } from '../members/creation.js';
import { render, type Rendered } from '../posts/rendering.js';
import { indexPosts } from '../search/indexing.js';
import { summarise } from '../threads/summary.js';
import { cleanTag } from '../threads/tags.js';
import { openLedger, type Key, type Ledger } from './ledger.js';

export interface SourceAuthor {
  key: Key;
  displayName: string;
  createdAt: Date;
}

export interface SourcePost {
  key: Key;
  /** Markdown. */
  body: string;
  createdAt: Date;
  editedAt?: Date;
  author?: SourceAuthor;
  credit?: { sourceName: string; sourceUrl?: string; licence: string };
  /** The thread that it starts... */
  starts?: { title: string; tags?: string[]; category: { name: string; description?: string } };
  /** ...or a post of the thread that it joins. */
  beside?: Key;
  /** Whether it answers that post in particular. */
  isComment?: boolean;
  /** Whether it solves its thread. */
  isAnswer?: boolean;
}

export interface Tally {
  added: { threads: number; posts: number; members: number };
  /** How many records were left out, by reason. */
  left: Map<string, number>;
  advice?: string;
}

/** One run of an importer. `origin` tells its source from others of the same software. */
export interface Run {
  forum: Forum;
  origin: string;
  tally: Tally;
}

/** Short transactions let a running forum get its own writes in between. */
const BATCH = 200;

export function beginRun(forum: Forum, origin: string): Run {
  return { forum, origin, tally: { added: { threads: 0, posts: 0, members: 0 }, left: new Map() } };
}

export function leaveOut({ tally }: Run, reason: string): void {
  tally.left.set(reason, (tally.left.get(reason) ?? 0) + 1);
}

/** Finds or makes the categories that new threads go in. */
async function writeCategories(tx: Transaction, posts: SourcePost[]): Promise<Map<string, number>> {
  const ids = new Map((await tx.category.findMany()).map(({ id, name }) => [fold(name), id]));
  for (const { name, description = '' } of posts.flatMap(({ starts }) => starts?.category ?? [])) {
    if (!ids.has(fold(name)))
      ids.set(fold(name), await insertCategory(tx, { name, description, isPublic: true }));
  }
  return ids;
}

/** A later run may know where posts came from when an earlier one did not. */
async function completeCredits(
  tx: Transaction,
  ledger: Ledger,
  posts: SourcePost[],
): Promise<void> {
  const credits = new Map(
    posts
      .filter(({ credit }) => credit?.sourceUrl)
      .map(({ key, credit }) => [ledger.get(key) ?? 0, credit]),
  );
  const unlinked = await tx.post.findMany({
    where: { id: { in: [...credits.keys()] }, sourceUrl: null },
    select: { id: true },
  });
  for (const { id } of unlinked)
    await tx.post.updateMany({ where: { id }, data: { ...credits.get(id) } });
}

/** Makes the accounts that are new, and returns how to find any author's id. */
async function writeAuthors(
  tx: Transaction,
  run: Run,
  ledger: Ledger,
  posts: SourcePost[],
): Promise<(post: SourcePost) => number | undefined> {
  const authors = posts.flatMap(({ author }) => author ?? []);
  for (const { key, createdAt, displayName } of authors) {
    if (ledger.get(key)) continue;
    ledger.set(
      key,
      await insertMember(tx, {
        createdAt,
        displayName: isBlank(displayName) ? 'Unnamed' : cleanLine(displayName),
      }),
    );
    run.tally.added.members++;
  }
  // An account that was deleted after an earlier run stays deleted.
  const ids = authors.flatMap(({ key }) => ledger.get(key) ?? []);
  const members = await tx.member.findMany({ where: { id: { in: ids } }, select: { id: true } });
  return ({ author }) => members.find(({ id }) => author && id === ledger.get(author.key))?.id;
}

/** Rows get rising ids in the order given, but may be returned in any. */
const inOrder = (rows: { id: number }[]): number[] =>
  rows.map(({ id }) => id).sort((a, b) => a - b);

type Start = NonNullable<SourcePost['starts']>;
const titleOf = ({ title }: Start): string => cleanLine(title) || 'Untitled';
const tagsFrom = ({ tags = [] }: Start): string[] => [
  ...new Set(tags.map(cleanTag).filter(Boolean)),
];

async function writeBatch(
  tx: Transaction,
  run: Run,
  batch: (SourcePost & { text: Rendered })[],
): Promise<void> {
  const keys = batch
    .flatMap(({ key, author, beside }) => [key, author?.key, beside])
    .filter((key) => key !== undefined);
  const ledger = await openLedger(tx, run.origin, keys);
  const parents = await tx.post.findMany({
    where: { id: { in: batch.flatMap(({ beside }) => (beside && ledger.get(beside)) ?? []) } },
    select: { id: true, threadId: true },
  });
  const joinedThread = ({ beside }: SourcePost) =>
    parents.find(({ id }) => beside && id === ledger.get(beside))?.threadId;

  const posts = batch.filter((post) => {
    if (!ledger.claim(post.key)) leaveOut(run, 'already imported');
    else if (post.starts ?? joinedThread(post)) return true;
    else leaveOut(run, 'replies to a post that is missing or was left out');
    return false;
  });
  await completeCredits(tx, ledger, batch);
  const authorOf = await writeAuthors(tx, run, ledger, posts);
  const categoryIds = await writeCategories(tx, posts);

  const threads = posts.flatMap(({ starts, ...post }) =>
    starts
      ? {
          categoryId: categoryIds.get(fold(starts.category.name)) as number,
          title: titleOf(starts),
          tags: tagsFrom(starts).join(' '),
          authorId: authorOf(post),
          lastPostAt: post.createdAt,
        }
      : [],
  );
  const newThreadIds = inOrder(
    await tx.thread.createManyAndReturn({ data: threads, select: { id: true } }),
  );
  const rows = posts.map((post) => ({
    threadId: (post.starts ? newThreadIds.shift() : joinedThread(post)) as number,
    authorId: authorOf(post),
    createdAt: post.createdAt,
    editedAt: post.editedAt,
    replyToId: post.isComment && post.beside ? ledger.get(post.beside) : undefined,
    position: 0,
    ...post.credit,
    ...post.text,
  }));
  const postIds = inOrder(await tx.post.createManyAndReturn({ data: rows, select: { id: true } }));
  const written = posts.map((post, index) => ({
    ...post,
    id: postIds[index] as number,
    threadId: rows[index]?.threadId as number,
  }));
  for (const { key, id, threadId, isAnswer } of written) {
    ledger.set(key, id);
    if (isAnswer) await tx.thread.updateMany({ where: { id: threadId }, data: { answerId: id } });
  }
  await tx.threadTag.createMany({
    data: written.flatMap(({ starts, threadId }) =>
      starts ? tagsFrom(starts).map((tag) => ({ threadId, tag })) : [],
    ),
  });
  await indexPosts(
    tx,
    written.map(({ id, text, starts }) => ({
      id,
      html: text.html,
      title: starts ? titleOf(starts) : '',
    })),
  );

  await ledger.save();
  await summarise(tx, [...new Set(rows.map(({ threadId }) => threadId))]);
  run.tally.added.threads += threads.length;
  run.tally.added.posts += posts.length;
}

/**
 * Each batch leaves the forum whole, so an interrupted import can simply be run again.
 * A reply must come in a later call than the post that it stands beside.
 */
export async function writePosts(
  run: Run,
  posts: AsyncIterable<SourcePost> | Iterable<SourcePost>,
): Promise<void> {
  const batch: (SourcePost & { text: Rendered })[] = [];
  const flush = () => run.forum.db.write((tx) => writeBatch(tx, run, batch.splice(0)));
  for await (const post of posts) {
    if (batch.push({ ...post, text: render(run.forum, cleanText(post.body)) }) === BATCH)
      await flush();
  }
  await flush();
}
