import { renderingFor } from '../../content/markdown.js';
import type { Transaction } from '../../db/database.js';
import { stepSize } from '../../db/giving-way.js';
import { insertRows, updateRow } from '../../db/rows.js';
import { insertLikes } from '../../models/likes.js';
import { indexPosts } from '../../models/search-index/entries.js';
import { refreshSummaries } from '../../models/threads/summary.js';
import { openLedger, type Key, type Ledger } from './ledger.js';
import { establishAuthors, insertImported, livingMembers, type SourceMember } from './members.js';
import { misplaced, positionCounter, threadFinder, type Placed } from './placing.js';
import { writePoll, type SourcePoll } from './polls.js';
import { awaitingLinks, hasOldLinks } from './relinking.js';
import { removalIdsFor, type Hidden } from './removals.js';
import { renderAhead, type RenderedPost } from './rendering.js';
import { countAdded, leaveOut, type Run, type Source } from './run.js';
import { titleOf, writeThreads } from './threads.js';

export interface SourcePost extends Placed {
  key: Key;
  /** Other names that old links may use for it. */
  aliases?: Key[];
  /** Markdown. */
  body: string;
  createdAt: Date;
  editedAt?: Date;
  /** A member who was imported before, or one to be made now. */
  author?: { key: Key } | SourceMember;
  credit?: { sourceName: string; sourceUrl?: string; licence: string };
  hidden?: Hidden;
  /** The post that it replies to in particular. */
  replyTo?: Key;
  poll?: SourcePoll;
  likers?: Key[];
  /** Likes that the source counts without saying whose they are. */
  importedLikes?: number;
  /** Whether it solves its thread. */
  isAnswer?: boolean;
}

const BATCH = { posts: 1000, characters: 2_000_000 };

type Prepared = SourcePost & RenderedPost;

const membersOf = ({ author, thread, poll, likers = [] }: SourcePost): Key[] => [
  ...likers,
  ...(poll?.options.flatMap(({ voters }) => voters) ?? []),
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
  if (credits.size === 0) return;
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
  return livingMembers(tx, (key) => ledger.get(key), posts.flatMap(membersOf));
}

/** Returns their ids. */
async function insertPosts(
  tx: Transaction,
  run: Run,
  posts: (Prepared & { threadId: number })[],
  memberIdOf: (key?: Key) => number | undefined,
): Promise<number[]> {
  const positionIn = await positionCounter(tx, [...new Set(posts.map(({ threadId }) => threadId))]);
  const removalIds = await removalIdsFor(tx, run.forum.now(), posts);
  const likerIds = posts.map(({ likers = [] }) => [
    ...new Set(likers.flatMap((key) => memberIdOf(key) ?? [])),
  ]);
  const rows = posts.map((post, at) => ({
    threadId: post.threadId,
    authorId: memberIdOf(post.author?.key),
    createdAt: post.createdAt,
    editedAt: post.editedAt,
    held: post.hidden === 'held',
    removalId: removalIds[at],
    position: positionIn(post.threadId, !post.hidden),
    importedLikes: post.importedLikes ?? 0,
    likeCount: (post.importedLikes ?? 0) + (likerIds[at]?.length ?? 0),
    sourceName: post.credit?.sourceName,
    sourceUrl: post.credit?.sourceUrl,
    licence: post.credit?.licence,
    body: post.body,
    html: post.html,
    rendering: renderingFor(run.forum.config.mount),
  }));
  const ids = await insertRows(tx, 'Post', rows, 'id');
  const likes = ids.flatMap((postId, at) =>
    (likerIds[at] ?? []).map((memberId) => ({ postId, memberId })),
  );
  await insertLikes(tx, likes);
  if (likes.length > 0) countAdded(run, 'like', likes.length);
  await establishAuthors(
    tx,
    rows.flatMap(({ authorId }) => authorId ?? []),
  );
  return ids;
}

async function writeBatch(tx: Transaction, run: Run, batch: Prepared[]): Promise<void> {
  const keys = batch
    .flatMap((post) => [
      post.key,
      post.beside,
      post.replyTo,
      post.thread?.key,
      ...(post.aliases ?? []),
      ...membersOf(post),
    ])
    .filter((key) => key !== undefined);
  const ledger = await openLedger(tx, run.origin, keys);
  const threadIdOf = await threadFinder(tx, ledger, batch);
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

  const placed = posts.map((post) => Object.assign(post, { threadId: threadIdOf(post) as number }));
  const ids = await insertPosts(tx, run, placed, memberIdOf);
  const written = placed.map((post, at) => Object.assign(post, { id: ids[at] as number }));
  for (const { id, key, aliases, body } of written) {
    ledger.set(key, id);
    ledger.alias(aliases, id);
    if (hasOldLinks(body)) ledger.set(awaitingLinks(key), id);
  }
  for (const { id, threadId, replyTo, poll, isAnswer } of written) {
    const replyToId = replyTo && ledger.get(replyTo);
    if (replyToId) await updateRow(tx, 'Post', id, { replyToId });
    if (poll?.options.length) await writePoll(tx, run, id, poll, memberIdOf);
    if (isAnswer) await updateRow(tx, 'Thread', threadId, { chosenAnswerId: id });
  }
  const titles = posts.map((post) =>
    post.thread && openers.has(post) && !post.hidden ? titleOf(post.thread) : '',
  );
  await indexPosts(
    tx,
    written.map(({ id, html, words }, at) => ({ id, html, words, title: titles[at] ?? '' })),
  );
  await ledger.save();
  await refreshSummaries(tx, [...new Set(placed.map(({ threadId }) => threadId))]);
  countAdded(run, 'post', posts.length);
}

/** Long posts come in smaller batches, which keeps memory flat. */
async function* batchesOf(
  { forum: { db } }: Run,
  posts: Source<SourcePost>,
): AsyncGenerator<SourcePost[]> {
  const batch: SourcePost[] = [];
  let characters = 0;
  for await (const post of posts) {
    batch.push(post);
    characters += post.body.length;
    if (batch.length < stepSize(db, BATCH.posts) && characters < stepSize(db, BATCH.characters))
      continue;
    characters = 0;
    yield batch.splice(0);
  }
  if (batch.length > 0) yield batch;
}

export async function writePosts(run: Run, posts: Source<SourcePost>): Promise<void> {
  for await (const batch of renderAhead(run.forum.config.mount, batchesOf(run, posts)))
    await run.forum.db.write((tx) => writeBatch(tx, run, batch));
}
