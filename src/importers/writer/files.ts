import { convertImage } from '../../content/images/converting.js';
import type { Transaction } from '../../db/database.js';
import { insertAttachment, prepareFile } from '../../models/attachments/storing.js';
import { storeIcon } from '../../models/members/icons.js';
import { reindexPosts } from '../../models/search-index/entries.js';
import { openLedger, readLedger, type Key } from './ledger.js';
import { writeRedirects } from './redirects.js';
import { countAdded, leaveOut, type Run, type Source } from './run.js';

export interface SourceFile {
  key: Key;
  /** The names that old links have for it. */
  aliases?: Key[];
  /** The post that it is attached to, or the member whose icon it is. */
  owner: Key;
  name: string;
  /** Whether guests must never get it. Pictures go by the forum's setting alone. */
  needsLogin?: (bytes: Buffer) => boolean;
  /** Gives the reason if the file cannot be had. */
  read: () => Promise<Buffer | string>;
}

/** Files come last and one at a time, so that a later run can add what an earlier one could not find. */
async function writeFiles<T>(
  run: Run,
  files: Source<SourceFile>,
  kind: string,
  prepare: (bytes: Buffer, file: SourceFile) => Promise<T | undefined>,
  store: (tx: Transaction, ownerId: number, prepared: T) => Promise<number | string | undefined>,
): Promise<void> {
  for await (const file of files) {
    const { key, aliases = [], owner, read } = file;
    const known = await readLedger(run.forum.db.read, run.origin, [key, owner, ...aliases]);
    // A file that an older import brought has no redirects yet.
    if (known.has(key.join()) && aliases.some((alias) => !known.has(alias.join())))
      await writeRedirects(
        run,
        aliases.map((alias) => ({ key: alias, to: key })),
      );
    const ownerId = known.get(owner.join());
    const bytes = known.has(key.join())
      ? 'already imported'
      : ownerId
        ? await read()
        : `${kind}s of what was left out`;
    const prepared =
      typeof bytes === 'string' ? undefined : await prepare(bytes, file).catch(() => undefined);
    if (!prepared || !ownerId) {
      leaveOut(run, typeof bytes === 'string' ? bytes : `${kind}s that cannot be read`);
      continue;
    }
    await run.forum.db.write(async (tx) => {
      const ledger = await openLedger(tx, run.origin, [key, ...aliases]);
      const id = ledger.claim(key) ? await store(tx, ownerId, prepared) : undefined;
      if (typeof id !== 'number') {
        leaveOut(run, id ?? `${kind}s of what has changed here since`);
        return;
      }
      ledger.set(key, id);
      ledger.alias(aliases, id);
      await ledger.save();
      countAdded(run, kind);
    });
  }
}

const WITHHELD = 'files that some readers of their forum could not download; --all-files adds them';

/** Whatever its type and size, an attachment is kept. In the `guarded` categories none is. */
export function writeAttachments(
  run: Run,
  files: Source<SourceFile>,
  guarded: number[] = [],
): Promise<void> {
  return writeFiles(
    run,
    files,
    'attachment',
    async (bytes, { name, needsLogin }) => {
      const file = await prepareFile(name, bytes, () => true);
      return file && { ...file, needsLogin: !file.width && needsLogin?.(bytes) };
    },
    async (tx, postId, file) => {
      const post = await tx.post.findUnique({
        where: { id: postId },
        select: { authorId: true, createdAt: true, thread: { select: { categoryId: true } } },
      });
      if (!post) return undefined;
      if (guarded.includes(post.thread.categoryId ?? 0)) return WITHHELD;
      const id = await insertAttachment(tx, file, {
        postId,
        memberId: post.authorId ?? undefined,
        createdAt: post.createdAt,
      });
      await reindexPosts(tx, { id: postId });
      return id;
    },
  );
}

export function writeIcons(run: Run, files: Source<SourceFile>): Promise<void> {
  return writeFiles(
    run,
    files,
    'icon',
    (bytes) => convertImage('icon', bytes),
    async (tx, id, jpeg) => {
      if (!(await tx.member.count({ where: { id, iconVersion: null, loginName: { not: null } } })))
        return undefined;
      await storeIcon(tx, id, jpeg);
      return id;
    },
  );
}
