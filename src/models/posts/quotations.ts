// Takes a member's name out of quotations. The whole forum is searched for them before the
// transaction, which then has only to look at what was written in between.

import { mapPaced, yieldToEventLoop } from '../../base/event-loop.js';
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
import { idsOf, lastPostIdIn } from '../threads/in-steps.js';
import { renderStored } from './rendering.js';

/** What a quotation of one member is known by, besides the ids of their posts. */
export interface Quoted {
  phpbbPostIds: string[];
  boardNames: string[];
  /** "Former member wrote:", as the forum words it. */
  anonymous: string;
}

/** Rows to a query, so that other requests get a turn. */
const WINDOW = 2000;

/** Only an imported member is quoted without a link to the post, and each mark costs a search of every text. */
function mayQuote({ phpbbPostIds, boardNames }: Quoted) {
  const marks = attributionMarks(phpbbPostIds.length + boardNames.length > 0);
  return { OR: marks.map((contains) => ({ body: { contains } })) };
}

/** A name counts only if it was theirs on a board, where names are unique. Here anyone can take any. */
async function findQuoted(db: Reader, memberId: number, postIds: number[]): Promise<Quoted> {
  const t = await translatorIn(db, (await settingsIn(db)).language);
  const anonymous = t('{name} wrote:', { name: t('Former member') });
  const member = await db.member.findUnique({ where: { id: memberId } });
  const origins = await db.imported.findMany({
    where: { kind: { in: IMPORT_KINDS.boardMember }, targetId: memberId },
  });
  if (!member || origins.length === 0) return { phpbbPostIds: [], boardNames: [], anonymous };
  const i = table('Imported');
  const sources = await db.rows(
    select({
      sourceId: i.sourceId,
    })`FROM ${i} WHERE ${i.kind} = 'phpbb:post' AND ${isIn(i.targetId, postIds)}`,
  );
  const names = origins.map(({ kind, sourceId }) =>
    kind.endsWith(':user') ? (member.loginName ?? member.displayName) : sourceId,
  );
  return {
    phpbbPostIds: sources.map(({ sourceId }) => sourceId),
    boardNames: names.map(fold),
    anonymous,
  };
}

type Anonymise = (text: string) => string;

export function anonymiser(
  { phpbbPostIds, boardNames, anonymous }: Quoted,
  postIds: number[] = [],
): Anonymise {
  const [own, phpbb] = [new Set(postIds), new Set(phpbbPostIds)];
  const isTheirs = ({ name, postId, phpbbPostId = '' }: Attribution) =>
    postId === undefined
      ? phpbb.has(phpbbPostId) || boardNames.includes(fold(name))
      : own.has(postId);
  return (text) => anonymiseQuotations(text, isTheirs, anonymous);
}

export async function anonymisePosts(
  forum: Forum,
  tx: Transaction,
  anonymise: Anonymise,
  ids: number[],
): Promise<void> {
  for (const post of await tx.post.findMany({ where: { id: { in: ids } } })) {
    const { id } = post;
    const body = anonymise(post.body);
    if (body === post.body) continue;
    await tx.post.updateMany({
      where: { id },
      data: await renderStored(forum, tx, { ...post, body }),
    });
    await reindexPosts(tx, { id });
  }
}

export async function anonymiseRevisions(
  tx: Transaction,
  anonymise: Anonymise,
  ids: number[],
): Promise<void> {
  for (const { id, body } of await tx.revision.findMany({ where: { id: { in: ids } } }))
    await tx.revision.updateMany({ where: { id }, data: { body: anonymise(body) } });
}

export interface Quotations {
  quoted: Quoted;
  /** The ids of the posts, and of the revisions, that may have some. */
  quoting: number[];
  revisions: number[];
}

/** Returns what the transaction which deletes the member must ask. */
export async function findQuotations(
  { db: { read } }: Forum,
  authorId: number,
): Promise<(tx: Transaction) => Promise<Quotations>> {
  const lastPostId = await lastPostIdIn(read);
  const lastRevisionId = (await read.revision.aggregate({ _max: { id: true } }))._max.id ?? 0;
  const postIds = idsOf(await read.post.findMany({ where: { authorId }, select: { id: true } }));
  const quoted = await findQuoted(read, authorId, postIds);
  const anonymise = anonymiser(quoted, postIds);
  const marked = mayQuote(quoted);
  const texts = (id: Prisma.IntFilter) =>
    ({ where: { id, ...marked }, select: { id: true, body: true } }) as const;
  const quotingThem = async (rows: { id: number; body: string }[]) =>
    (await mapPaced(rows, ({ id, body }) => (anonymise(body) === body ? [] : [id]))).flat();

  const [quoting, revisions]: [number[], number[]] = [[], []];
  const canBeQuoted = postIds.length + quoted.boardNames.length > 0;
  for (let gt = 0; canBeQuoted && gt < Math.max(lastPostId, lastRevisionId); gt += WINDOW) {
    const window = texts({ gt, lte: gt + WINDOW });
    quoting.push(...(await quotingThem(await read.post.findMany(window))));
    revisions.push(...(await quotingThem(await read.revision.findMany(window))));
    await yieldToEventLoop();
  }

  return async (tx) => {
    // Every edit leaves a revision.
    const edits = await tx.revision.findMany({ where: { id: { gt: lastRevisionId } } });
    const added = await tx.post.findMany(texts({ gt: lastPostId }));
    return {
      quoted,
      quoting: [...new Set([...quoting, ...edits.map(({ postId }) => postId), ...idsOf(added)])],
      revisions: [...new Set([...revisions, ...idsOf(edits)])],
    };
  };
}
