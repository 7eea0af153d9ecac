// A post arrives with its links to the old site as old addresses from the root, which redirect.
// Once what they lead to is here too, they become the forum's own.

import { outsideCode } from '../../content/markdown-writing.js';
import type { Prisma, Reader } from '../../db/database.js';
import { stepSize } from '../../db/giving-way.js';
import { p, pick, select, table } from '../../db/select.js';
import { render, type Rendered } from '../../models/posts/rendering.js';
import { readLedger, type Key } from './ledger.js';
import { oldLinksFor } from './old-link-forms.js';
import { targetsOf } from './old-links.js';
import type { Run } from './run.js';

const AWAITING = 'awaiting-links';
const FROM_ROOT = /(?<=(?<!\\)\]\()\/(?!\/)(?:\\.|[^\s()\\])+/g;

const addressesIn = (body: string): string[] =>
  (body.match(FROM_ROOT) ?? []).filter((address) => oldLinksFor(address).length > 0);

export const hasOldLinks = (body: string): boolean =>
  body.includes('](/') && addressesIn(body).length > 0;

/** The ledger keeps these until they are done, as a later run can bring the files that they show. */
export const awaitingLinks = (post: Key): Key => [AWAITING, post.join()];

/** A file that several posts show is stored with each of them. */
export const attachmentKey = ([kind, id]: Key, post: Key): Key => [
  kind.replace(/:.*/, ':attachment'),
  `${id}/${post[1]}`,
];

async function pathFor(
  db: Reader,
  run: Run,
  post: Key,
  address: string,
): Promise<string | undefined> {
  const file = oldLinksFor(address).find(({ key }) => key[0].endsWith(':file'));
  const [ownId] = file
    ? (await readLedger(db, run.origin, [attachmentKey(file.key, post)])).values()
    : [];
  if (ownId) return `/attachments/${ownId}`;
  for await (const { type, id } of targetsOf(db, address, run.origin)) return `/${type}/${id}`;
  return undefined;
}

type Awaiting = Pick<Prisma.PostModel, 'id' | 'body' | 'mentions'> & { sourceId: string };

async function relinked(run: Run, post: Awaiting): Promise<{ text?: Rendered; isDone: boolean }> {
  const [kind = '', ...id] = post.sourceId.split(',');
  const paths = new Map<string, string | undefined>();
  for (const address of new Set(addressesIn(post.body)))
    paths.set(address, await pathFor(run.forum.db.read, run, [kind, id.join()], address));
  const body = outsideCode(post.body, (text) =>
    text.replace(FROM_ROOT, (address) => paths.get(address) ?? address),
  );
  return {
    text: body === post.body ? undefined : render(run.forum, body, post.mentions),
    isDone: [...paths.values()].every(Boolean),
  };
}

export async function relinkPosts(run: Run): Promise<void> {
  const { db } = run.forum;
  const i = table('Imported');
  for (let last: string | undefined = ''; last !== undefined;) {
    const posts: Awaiting[] = await db.read.rows(select(
      { sourceId: i.sourceId },
      pick(p, 'id', 'body', 'mentions'),
    )`
      FROM ${i} JOIN ${p} ON ${p.id} = ${i.targetId}
      WHERE ${i.kind} = ${AWAITING} AND ${i.sourceId} > ${last} AND ${i.origin} = ${run.origin} ORDER BY ${i.sourceId} LIMIT ${stepSize(db, 500)}`);
    const changes: (Awaiting & { text?: Rendered; isDone: boolean })[] = [];
    for (const post of posts) changes.push({ ...post, ...(await relinked(run, post)) });
    await db.write(async (tx) => {
      for (const { id, body, text } of changes) {
        // Matching on the text leaves alone a post that was edited meanwhile.
        if (text)
          await tx.post.updateMany({
            where: { id, body },
            data: { body: text.body, html: text.html, rendering: text.rendering },
          });
      }
      const done = changes.flatMap(({ sourceId, isDone }) => (isDone ? sourceId : []));
      await tx.imported.deleteMany({
        where: { kind: AWAITING, sourceId: { in: done }, origin: run.origin },
      });
    });
    last = posts.at(-1)?.sourceId;
  }
}
