// Takes a member's name out of quotations. The search and the rendering are done before the
// transaction, which then has only to store them and to look at what was written in between.

import { yieldToEventLoop } from '../../base/event-loop.js';
import {
  anonymiseQuotations,
  attributionMarks,
  type Attribution,
} from '../../content/attributions.js';
import { fold } from '../../content/text.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import { select, table } from '../../db/select.js';
import { isIn } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { IMPORT_KINDS } from '../members/import-kinds.js';
import { reindexPosts } from '../search-index/entries.js';
import { settingsIn } from '../site/site.js';
import { translatorIn } from '../site/wording.js';
import { renderStored, type Rendered } from './rendering.js';

/** What a quotation of one member is known by. */
interface Quoted {
  postIds: Set<number>;
  phpbbPostIds: Set<string>;
  boardNames: Set<string>;
  /** "Former member wrote:", as the forum words it. */
  anonymous: string;
}

/** Rows to a query, so that other requests get a turn. */
const WINDOW = 2000;
const quoting = () => ({ OR: attributionMarks().map((contains) => ({ body: { contains } })) });

async function postIdsOf(db: Reader, authorId: number, after = 0): Promise<number[]> {
  const where = { authorId, id: { gt: after } };
  return (await db.post.findMany({ where, select: { id: true } })).map(({ id }) => id);
}

/** A name counts only if it was theirs on a board, where names are unique. Here anyone can take any. */
async function findQuoted(db: Reader, memberId: number): Promise<Quoted> {
  const postIds = new Set(await postIdsOf(db, memberId));
  const t = await translatorIn(db, (await settingsIn(db)).language);
  const anonymous = t('{name} wrote:', { name: t('Former member') });
  const member = await db.member.findUnique({ where: { id: memberId } });
  const origins = await db.imported.findMany({
    where: { kind: { in: IMPORT_KINDS.boardMember }, targetId: memberId },
  });
  if (!member || origins.length === 0)
    return { postIds, phpbbPostIds: new Set(), boardNames: new Set(), anonymous };
  const i = table('Imported');
  const sources = await db.rows(
    select({
      sourceId: i.sourceId,
    })`FROM ${i} WHERE ${i.kind} = 'phpbb:post' AND ${isIn(i.targetId, [...postIds])}`,
  );
  const names = origins.map(({ kind, sourceId }) =>
    kind.endsWith(':user') ? (member.loginName ?? member.displayName) : sourceId,
  );
  return {
    postIds,
    phpbbPostIds: new Set(sources.map(({ sourceId }) => sourceId)),
    boardNames: new Set(names.map(fold)),
    anonymous,
  };
}

function isOf(quoted: Quoted, { name, postId, phpbbPostId = '' }: Attribution): boolean {
  return postId === undefined
    ? quoted.phpbbPostIds.has(phpbbPostId) || quoted.boardNames.has(fold(name))
    : quoted.postIds.has(postId);
}

/** A new text, and the one that it was made from. */
interface Rewrite {
  id: number;
  before: string;
  data: Rendered;
}

function anonymised(quoted: Quoted, text: string): string {
  return anonymiseQuotations(text, (attribution) => isOf(quoted, attribution), quoted.anonymous);
}

async function rewritePosts(
  forum: Forum,
  db: Reader,
  quoted: Quoted,
  id: Prisma.IntFilter | number,
): Promise<Rewrite[]> {
  const rewrites = [];
  for (const post of await db.post.findMany({ where: { id, ...quoting() } })) {
    const body = anonymised(quoted, post.body);
    if (body === post.body) continue;
    const data = await renderStored(forum, db, { ...post, body });
    rewrites.push({ id: post.id, before: post.body, data });
  }
  return rewrites;
}

async function quotingRevisions(
  db: Reader,
  quoted: Quoted,
  id: Prisma.IntFilter,
): Promise<number[]> {
  const revisions = await db.revision.findMany({ where: { id, ...quoting() } });
  return revisions.filter(({ body }) => anonymised(quoted, body) !== body).map(({ id }) => id);
}

/** False if the post has changed since it was read. */
async function storePost(tx: Transaction, { id, before, data }: Rewrite): Promise<boolean> {
  const { count } = await tx.post.updateMany({ where: { id, body: before }, data });
  if (count > 0) await reindexPosts(tx, { id });
  return count > 0;
}

/** Returns the step that the transaction which deletes the member must take first. */
export async function prepareAnonymisedQuotations(
  forum: Forum,
  memberId: number,
): Promise<(tx: Transaction) => Promise<void>> {
  const { read } = forum.db;
  const lastPostId = (await read.post.aggregate({ _max: { id: true } }))._max.id ?? 0;
  const lastRevisionId = (await read.revision.aggregate({ _max: { id: true } }))._max.id ?? 0;
  const quoted = await findQuoted(read, memberId);
  const posts: Rewrite[] = [];
  const revisionIds: number[] = [];
  const canBeQuoted = quoted.postIds.size + quoted.boardNames.size > 0;
  for (let gt = 0; canBeQuoted && gt < Math.max(lastPostId, lastRevisionId); gt += WINDOW) {
    const id = { gt, lte: gt + WINDOW };
    posts.push(...(await rewritePosts(forum, read, quoted, id)));
    revisionIds.push(...(await quotingRevisions(read, quoted, id)));
    await yieldToEventLoop();
  }

  return async (tx) => {
    for (const id of await postIdsOf(tx, memberId, lastPostId)) quoted.postIds.add(id);
    const since = { gt: lastRevisionId };
    // Every edit leaves a revision.
    const changed = (await tx.revision.findMany({ where: { id: since } })).map(
      ({ postId }) => postId,
    );
    for (const post of posts) if (!(await storePost(tx, post))) changed.push(post.id);
    for (const id of [...new Set(changed), { gt: lastPostId }])
      for (const post of await rewritePosts(forum, tx, quoted, id)) await storePost(tx, post);

    for (const id of [...revisionIds, ...(await quotingRevisions(tx, quoted, since))]) {
      const revision = await tx.revision.findUnique({ where: { id } });
      if (revision)
        await tx.revision.update({
          where: { id },
          data: { body: anonymised(quoted, revision.body) },
        });
    }
  };
}
