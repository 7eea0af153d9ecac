import { PUBLIC_POST } from '../../access/visibility.js';
import type { Prisma, Reader } from '../../db/database.js';
import { LARGEST_ID } from '../../models/forms/fields.js';
import type { Key } from './ledger.js';
import { oldLinksFor, permalinksFor, type OldLink } from './old-link-forms.js';

/** Where an old link leads here, under the word that its address starts with. */
export interface Target {
  type: 'posts' | 'threads' | 'categories' | 'users' | 'attachments';
  id: number;
}

const TYPES: Record<string, Target['type']> = {
  post: 'posts',
  topic: 'threads',
  forum: 'categories',
  user: 'users',
  file: 'attachments',
};

/** Under this key the ledger has how many posts a source showed on a page. */
export const POSTS_PER_PAGE: Key = ['page-size', ''];

/** Without an origin, and where two imports both had it, the first wins. */
async function findImported(
  db: Reader,
  [kind, sourceId]: Key,
  origin?: string,
): Promise<Prisma.ImportedModel | undefined> {
  const [row] = await db.imported.findMany({
    where: { kind, sourceId, origin },
    orderBy: { targetId: 'asc' },
    take: 1,
  });
  return row;
}

/** The post that a later page of a thread began with. */
async function postAt(
  db: Reader,
  { targetId, origin }: Prisma.ImportedModel,
  { offset, page = 1 }: OldLink,
): Promise<number | undefined> {
  const pageSize = page > 1 ? (await findImported(db, POSTS_PER_PAGE, origin))?.targetId : 0;
  const skipped = offset ?? (page - 1) * (pageSize ?? 20);
  if (skipped <= 0) return undefined;
  const post = await db.post.findFirst({
    where: {
      threadId: targetId,
      position: { lte: Math.min(skipped + 1, LARGEST_ID) },
      ...PUBLIC_POST,
    },
    orderBy: { position: 'desc' },
    select: { id: true },
  });
  return post?.id;
}

/** Each post that shows one of Discourse's uploads has a copy, and the reader may see only some of those. */
async function copiesOf(
  db: Reader,
  { sourceId, origin }: Prisma.ImportedModel,
): Promise<{ id: number }[]> {
  const copies = await db.imported.findMany({
    where: { kind: 'discourse:attachment', sourceId: { gt: sourceId, lt: `${sourceId}z` }, origin },
    take: 50,
  });
  return copies.map(({ targetId }) => ({ id: targetId }));
}

/** The most exact first. The caller checks who may see each. */
export async function* targetsOf(
  db: Reader,
  address: string,
  origin?: string,
): AsyncGenerator<Target> {
  for (const link of [...oldLinksFor(address), ...permalinksFor(address)]) {
    const imported = await findImported(db, link.key, origin);
    const type = TYPES[/\w+$/.exec(link.key[0])?.[0] ?? ''];
    if (!imported || !type) continue;
    const postId = type === 'threads' && (await postAt(db, imported, link));
    if (postId) yield { type: 'posts', id: postId };
    yield { type, id: imported.targetId };
    if (imported.kind === 'discourse:file')
      for (const { id } of await copiesOf(db, imported)) yield { type, id };
  }
}
