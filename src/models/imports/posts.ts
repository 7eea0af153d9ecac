import { cleanText } from '../../content/text.js';
import type { Transaction } from '../../db/database.js';
import { insertRows } from '../../db/rows.js';
import { render, type Rendered } from '../posts/rendering.js';
import { indexPosts } from '../search-index/entries.js';
import { refreshSummaries } from '../threads/summary.js';
import { openLedger, type Key, type Ledger } from './ledger.js';
import { establishAuthors, insertImported, type SourceMember } from './members.js';
import { countAdded, inBatches, leaveOut, type Run, type Source } from './run.js';
import { titleOf, writeThreads, type SourceThread } from './threads.js';

export interface SourcePost {
  key: Key;
  /** Markdown. */
  body: string;
  createdAt: Date;
  editedAt?: Date;
  /** A member who was imported before, or one to be made now. */
  author?: { key: Key } | SourceMember;
  credit?: { sourceName: string; sourceUrl?: string; licence: string };
  hidden?: 'held' | 'removed';
  /** Its thread, which the first post to name it starts... */
  thread?: SourceThread;
  /** ...or a post of that thread, from an earlier call. */
  beside?: Key;
  /** Whether it answers that post in particular. */
  isComment?: boolean;
  /** Whether it solves its thread. */
  isAnswer?: boolean;
}

const BATCH = 500;

const membersOf = ({ author, thread }: SourcePost): Key[] => [
  ...(author ? [author.key] : []),
  ...(Array.isArray(thread?.place) ? thread.place : []),
];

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

/** Makes the accounts that are new, and returns how to find anyone's id. */
async function writeAuthors(
  tx: Transaction,
  run: Run,
  ledger: Ledger,
  posts: SourcePost[],
): Promise<(key?: Key) => number | undefined> {
  for (const { author } of posts) {
    if (author && 'displayName' in author && ledger.claim(author.key))
      ledger.set(author.key, await insertImported(tx, run, author));
  }
  // An account that was deleted after an earlier run stays deleted.
  const ids = [...new Set(posts.flatMap(membersOf).flatMap((key) => ledger.get(key) ?? []))];
  const living = new Set(
    (await tx.member.findMany({ where: { id: { in: ids } }, select: { id: true } })).map(
      ({ id }) => id,
    ),
  );
  return (key) => (key && living.has(ledger.get(key) ?? 0) ? ledger.get(key) : undefined);
}

/** Returns how to find the thread that a post joins, wherever moderators have put it since. */
async function placesOf(
  tx: Transaction,
  ledger: Ledger,
  batch: SourcePost[],
): Promise<(post: SourcePost) => number | undefined> {
  const idsOf = (keys: (Key | undefined)[]) => ({
    in: [...new Set(keys.flatMap((key) => (key && ledger.get(key)) ?? []))],
  });
  const parents = await tx.post.findMany({
    where: { id: idsOf(batch.map(({ beside }) => beside)) },
    select: { id: true, threadId: true },
  });
  const merged = await tx.thread.findMany({
    where: { id: idsOf(batch.map(({ thread }) => thread?.key)), mergedIntoId: { not: null } },
  });
  return ({ thread, beside }) =>
    thread
      ? (merged.find(({ id }) => id === ledger.get(thread.key))?.mergedIntoId ??
        ledger.get(thread.key))
      : parents.find(({ id }) => beside && id === ledger.get(beside))?.threadId;
}

/** Those from a private forum whose thread, from an earlier run, is in another category here. */
async function misplaced(
  tx: Transaction,
  posts: SourcePost[],
  threadIdOf: (post: SourcePost) => number | undefined,
): Promise<Set<SourcePost>> {
  const closed = (await tx.category.findMany({ where: { isPublic: false } })).map(({ id }) => id);
  const sensitive = posts.filter(({ thread }) => closed.includes(Number(thread?.place)));
  const threads = await tx.thread.findMany({
    where: { id: { in: [...new Set(sensitive.flatMap((post) => threadIdOf(post) ?? []))] } },
  });
  return new Set(
    sensitive.filter((post) =>
      threads.some(
        ({ id, categoryId }) => id === threadIdOf(post) && categoryId !== post.thread?.place,
      ),
    ),
  );
}

async function writeBatch(
  tx: Transaction,
  run: Run,
  batch: (SourcePost & { text: Rendered })[],
): Promise<void> {
  const keys = batch
    .flatMap((post) => [post.key, post.beside, post.thread?.key, ...membersOf(post)])
    .filter((key) => key !== undefined);
  const ledger = await openLedger(tx, run.origin, keys);
  const threadIdOf = await placesOf(tx, ledger, batch);
  const astray = await misplaced(tx, batch, threadIdOf);
  const posts = batch.filter((post) => {
    if (!ledger.claim(post.key)) leaveOut(run, 'already imported');
    else if (astray.has(post))
      leaveOut(
        run,
        'posts from a private forum whose thread is in another category here; move it, and import again',
      );
    else if (post.thread ?? threadIdOf(post)) return true;
    else leaveOut(run, 'replies to a post that is missing or was left out');
    return false;
  });
  await completeCredits(tx, ledger, batch);
  const memberIdOf = await writeAuthors(tx, run, ledger, posts);
  const openers = new Set(posts.filter(({ thread }) => thread && ledger.claim(thread.key)));
  const openings = [...openers].flatMap(({ thread, author, createdAt }) =>
    thread ? { thread, createdAt, authorId: memberIdOf(author?.key) } : [],
  );
  await writeThreads(tx, run, ledger, openings, memberIdOf);

  const rows = [];
  for (const post of posts) {
    rows.push({
      threadId: threadIdOf(post) as number,
      authorId: memberIdOf(post.author?.key),
      createdAt: post.createdAt,
      editedAt: post.editedAt,
      replyToId: post.isComment && post.beside ? ledger.get(post.beside) : undefined,
      held: post.hidden === 'held',
      removalId:
        post.hidden === 'removed'
          ? (await tx.removal.create({ data: { createdAt: run.forum.now() } })).id
          : undefined,
      position: 0,
      sourceName: post.credit?.sourceName,
      sourceUrl: post.credit?.sourceUrl,
      licence: post.credit?.licence,
      ...post.text,
    });
  }
  const ids = await insertRows(tx, 'Post', rows, 'id');
  const written = posts.map((post, index) => ({ post, id: ids[index] as number }));
  for (const { post, id } of written) {
    ledger.set(post.key, id);
    if (post.isAnswer)
      await tx.thread.updateMany({ where: { id: threadIdOf(post) }, data: { answerId: id } });
  }
  const titleFor = (post: (typeof posts)[number]) =>
    post.thread && openers.has(post) && !post.hidden ? titleOf(post.thread) : '';
  await indexPosts(
    tx,
    written.map(({ post, id }) => ({ id, html: post.text.html, title: titleFor(post) })),
  );
  await ledger.save();
  await refreshSummaries(tx, [...new Set(rows.map(({ threadId }) => threadId))]);
  await establishAuthors(
    tx,
    rows.flatMap(({ authorId }) => authorId ?? []),
  );
  countAdded(run, 'post', posts.length);
}

export async function writePosts(run: Run, posts: Source<SourcePost>): Promise<void> {
  for await (const batch of inBatches(posts, BATCH)) {
    const rendered = batch.map((post) => ({
      ...post,
      text: render(run.forum, cleanText(post.body)),
    }));
    await run.forum.db.write((tx) => writeBatch(tx, run, rendered));
  }
}
