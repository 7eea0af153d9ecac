import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { joinedHandles, meantIn, possibleHandles, type Handles } from '../../content/mentions.js';
import type { Prisma, Reader } from '../../db/database.js';
import { IMPORT_KINDS } from '../members/import-kinds.js';

export type StoredPost = Pick<
  Prisma.PostModel,
  'id' | 'body' | 'mentions' | 'authorId' | 'createdAt' | 'editedAt'
>;

async function holdersOf(db: Reader, handles: string[]) {
  if (handles.length === 0) return [];
  return db.member.findMany({
    where: { handle: { in: handles }, pending: false },
    select: { handle: true, id: true, createdAt: true, readAllAt: true },
  });
}

/** What to store as the `mentions` of a text that is written now. */
export async function findMentions(db: Reader, body: string): Promise<string> {
  const holders = await holdersOf(db, possibleHandles(body));
  const members = meantIn(
    body,
    holders.map(({ handle, id }) => [handle, id]),
  );
  if (members.length > LIMITS.mentions)
    throw invalid({
      body: say('Mention at most {max} members in one post.', { max: LIMITS.mentions }),
    });
  return JSON.stringify(members);
}

/** Adds those whom an earlier renderer did not recognise, if they were here when the post was written. */
export async function completeMentions(db: Reader, post: StoredPost): Promise<string> {
  const stored = new Map(JSON.parse(post.mentions) as Handles);
  // It missed only names of several words. Asking for no others spares most posts a query.
  const unknown = joinedHandles(post.body).filter((handle) => !stored.has(handle));
  const writtenAt = post.editedAt ?? post.createdAt;
  const earlier: Handles = [];
  for (const { handle, id, createdAt, readAllAt } of await holdersOf(db, unknown)) {
    if (createdAt > writtenAt) continue;
    // An import keeps the source's date, but marks all as read when it runs.
    const wasHere = id <= (post.authorId ?? 0) || !readAllAt || readAllAt <= writtenAt;
    if (wasHere || !(await isImported(db, 'member', id))) earlier.push([handle, id]);
  }
  const added = meantIn(post.body, [...stored, ...earlier]).filter(
    ([handle]) => !stored.has(handle),
  );
  // A handle in an imported post is one of the forum that it came from.
  if (added.length === 0 || (await isImported(db, 'post', post.id))) return post.mentions;
  return JSON.stringify([...stored, ...added]);
}

/** Whether a record came from another forum, so that its dates say nothing of when it arrived. */
async function isImported(
  db: Reader,
  record: 'member' | 'post',
  targetId: number,
): Promise<boolean> {
  return (
    (await db.imported.findFirst({ where: { kind: { in: IMPORT_KINDS[record] }, targetId } })) !==
    null
  );
}
