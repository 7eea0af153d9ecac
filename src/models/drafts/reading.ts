import { z } from 'zod';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { visiblePosts, visibleThreads } from '../../access/visibility.js';
import type { Prisma, Reader } from '../../db/database.js';
import { prepared, type Placeholders } from '../../db/prepared.js';
import { select, table } from '../../db/select.js';
import { isIn, sql } from '../../db/sql.js';
import { type Place, placeOf } from './places.js';

export type DraftFields = Partial<Record<string, string | string[]>>;

export type Draft = Omit<Prisma.DraftModel, 'fields'> & { fields: DraftFields };

export const draftId = z.base64url().max(100);

export const KEPT_STATES = ['open', 'replaced'];

export function asDraft(row: Prisma.DraftModel): Draft {
  return { ...row, fields: JSON.parse(row.fields) as DraftFields };
}

export function textOf({ fields }: Pick<Draft, 'fields'>, name = 'body'): string {
  return [fields[name] ?? []].flat().join('\n');
}

/** More are in the list of drafts, and would only make the form's page slow. */
const MOST_AT_ONE_FORM = sql`20`;

const d = table('Draft');

const draftsOfForm = prepared(
  (given: Placeholders<{ memberId: number; path: string; wantedIds: string[] }>) => select(
    d,
  )`FROM ${d}
    WHERE ${d.memberId} = ${given.memberId} AND ${d.state} IN ('open', 'replaced') AND ${d.path} = ${given.path}
    ORDER BY ${isIn(d.id, given.wantedIds)} DESC, ${d.state}, ${d.savedAt} DESC LIMIT ${MOST_AT_ONE_FORM}`,
);

/** A form's drafts, newest first, and then their earlier versions. The wanted ones come before all. */
export async function draftsAt(
  db: Reader,
  memberId: number,
  path: string,
  wantedIds: string[] = [],
): Promise<Draft[]> {
  return (await db.rows(draftsOfForm({ memberId, path, wantedIds }))).map(asDraft);
}

export interface ListedDraft extends Draft, Place {
  /** The draft's own, or that of its thread while the viewer sees that. */
  title: string;
}

async function threadTitleOf(
  db: Reader,
  viewer: Viewer,
  { threadId, postId }: Place,
): Promise<string> {
  const where = postId
    ? { posts: { some: { AND: [{ id: postId }, visiblePosts(viewer)] } } }
    : { AND: [{ id: threadId ?? 0 }, visibleThreads(viewer)] };
  return (await db.thread.findFirst({ where, select: { title: true } }))?.title ?? '';
}

/** Newest first, and earlier versions last. */
export async function listDrafts(
  db: Reader,
  viewer: Viewer,
  window?: { skip: number; take: number },
): Promise<ListedDraft[]> {
  const rows = await db.draft.findMany({
    where: { memberId: memberOf(viewer).id, state: { in: KEPT_STATES } },
    orderBy: [{ state: 'asc' }, { savedAt: 'desc' }],
    ...window,
  });
  const drafts = [];
  for (const draft of rows.map(asDraft)) {
    const place = placeOf(draft.path);
    const title = textOf(draft, 'title') || (await threadTitleOf(db, viewer, place));
    drafts.push({ ...draft, ...place, title });
  }
  return drafts;
}

/** Whether a draft of its member has this file. */
export async function isDrafted(
  db: Reader,
  { id, memberId }: { id: number; memberId: number | null },
): Promise<boolean> {
  // As JSON has a listed file, and as Markdown has an image.
  const OR = [`"${id}"`, `/attachments/${id})`].map((contains) => ({ fields: { contains } }));
  return memberId !== null && (await db.draft.count({ where: { memberId, OR } })) > 0;
}
