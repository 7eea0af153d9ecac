import { isPublic } from '../../access/policies.js';
import type { Author, Viewer } from '../../access/viewer.js';
import type { Reader } from '../../db/database.js';
import { p } from '../../db/select.js';
import { isIn } from '../../db/sql.js';
import { authorsById } from '../members/lookup.js';
import { pageOf } from '../paging/pages.js';
import { visibleParticipants } from '../participants/participants.js';
import { notesOf, type ThreadNote } from '../threads/notes.js';
import type { VersionedThread } from '../threads/reading.js';
import type { Thread } from '../threads/summary.js';
import type { Post } from './details.js';
import { latestLikers } from './likers.js';
import { publicPostsOf } from './reading.js';

// What stands around the posts of a page. It is the same for all who read the thread's category.

interface PostContext {
  /** The post that it replies to, and those that reply to it, while they are public and in this thread. */
  replyTo?: Post;
  replies?: Post[];
  likers?: Author[];
  /** The accepted answer, under the question. */
  answer?: Post;
  notes?: (ThreadNote & { member?: Author; actor?: Author })[];
}

export type WithContext<T> = T & PostContext;

/** Under one post. The rest are in the thread all the same. */
const MOST_REPLIES = 10;

async function linkPosts(
  db: Reader,
  viewer: Viewer,
  thread: Thread,
  posts: WithContext<Post>[],
): Promise<void> {
  const question = posts.find(({ id }) => id === thread.firstPostId);
  const known = new Map(posts.filter(isPublic).map((post) => [post.id, post]));
  const missing = [question && thread.answerId, ...posts.map(({ replyToId }) => replyToId)].flatMap(
    (id) => (id && !known.has(id) ? id : []),
  );
  if (missing.length > 0)
    for (const post of await publicPostsOf(db, viewer, thread, isIn(p.id, missing)))
      known.set(post.id, post);
  const repliedTo = posts.filter(({ hasReplies }) => hasReplies).map(({ id }) => id);
  const replies =
    repliedTo.length > 0
      ? await publicPostsOf(db, viewer, thread, isIn(p.replyToId, repliedTo))
      : [];
  for (const post of posts) {
    if (post.replyToId) post.replyTo = known.get(post.replyToId);
    if (post.hasReplies)
      post.replies = replies
        .filter(({ replyToId }) => replyToId === post.id)
        .slice(0, MOST_REPLIES);
  }
  if (question) question.answer = known.get(thread.answerId ?? 0);
}

async function placeNotes(
  db: Reader,
  viewer: Viewer,
  thread: Thread,
  posts: WithContext<Post>[],
): Promise<void> {
  // Who comes and goes is not told to a removed participant, or to a moderator who reads a report.
  if (thread.categoryId === null && (await visibleParticipants(db, viewer, thread)).length === 0)
    return;
  const page = pageOf(posts.at(-1)?.position ?? 0);
  const notes = (await notesOf(db, thread.id)).filter(({ position }) => pageOf(position) === page);
  const namedIds = notes.flatMap(({ memberId, actorId }) =>
    memberId ? [memberId, actorId ?? 0] : [],
  );
  const named = namedIds.length > 0 ? await authorsById(db, namedIds) : undefined;
  for (const note of notes) {
    const before = posts.findLast(({ createdAt }) => createdAt <= note.createdAt) ?? posts[0];
    const [member, actor] = [note.memberId, note.actorId].map((id) => named?.get(id ?? 0));
    if (before) (before.notes ??= []).push({ member, actor, ...note });
  }
}

/** Each part costs a query only where there is something to find. */
export async function withPostContext<T extends Post>(
  db: Reader,
  viewer: Viewer,
  thread: VersionedThread,
  page: T[],
): Promise<WithContext<T>[]> {
  const posts: WithContext<T>[] = page;
  await linkPosts(db, viewer, thread, posts);
  if (thread.hasNotes) await placeNotes(db, viewer, thread, posts);
  const likers = await latestLikers(db, posts);
  for (const post of posts) if (post.likeCount) post.likers = likers.get(post.id);
  return posts;
}
