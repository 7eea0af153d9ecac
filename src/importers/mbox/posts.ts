import { attachment } from '../boards/files.js';
import { withoutRe, withSubject } from '../boards/posts.js';
import type { SourceFile } from '../writer/files.js';
import { readLedger, type Key } from '../writer/ledger.js';
import type { SourcePost } from '../writer/posts.js';
import type { Progress, Run } from '../writer/run.js';
import type { Archive, StoredFile, StoredMail } from './archive.js';
import { bodyOf } from './body.js';
import type { Destination } from './category.js';
import { maskAddresses, mayHoldAddress } from './masking.js';
import { senderKey } from './senders.js';

/** How many mails there are, and how many have each first `[tag]` in their subject. */
export interface Census {
  mails: number;
  tags: Map<string, number>;
}

const postKey = (id: string): Key => ['mbox:post', id];
const fileId = ({ mailId, number }: StoredFile): string => `${mailId}-${number}`;

/** Without the list's own tag: its name, or one that nearly every mail has. */
function subjectOf({ subject, list }: StoredMail, { mails, tags }: Census): string {
  const isLists = (tag: string) =>
    tag.toLowerCase() === `[${list.toLowerCase()}]` ||
    (mails > 2 && (tags.get(tag) ?? 0) >= 0.9 * mails);
  return subject
    .replace(/\[[^\]]{1,40}\]/g, (tag) => (isLists(tag) ? '' : tag))
    .replace(/ +/g, ' ')
    .trim();
}

/** A mail from an earlier run whose thread goes on. A private list's replies never follow one into another category. */
async function earlierAmong(
  { forum }: Run,
  known: Map<string, number | undefined>,
  ids: string[],
  { audience, id: categoryId = 0 }: Destination,
): Promise<string | undefined> {
  const postIdOf = (id: string) => known.get(postKey(id).join());
  const earlier = ids.filter(postIdOf);
  if (audience === 'everyone' || earlier.length === 0) return earlier[0];
  const posts = await forum.db.read.post.findMany({
    where: { id: { in: earlier.flatMap((id) => postIdOf(id) ?? []) }, thread: { categoryId } },
    select: { id: true },
  });
  const postIds = new Set(posts.map(({ id }) => id));
  return earlier.find((id) => postIds.has(postIdOf(id) ?? 0));
}

export async function* mboxPosts(
  run: Run,
  archive: Archive,
  census: Census,
  destination: Destination,
  progress: Progress,
): AsyncGenerator<SourcePost> {
  const isSender = (address: string) => archive.isSender(address);
  let done = 0;
  for (const { mails, ids } of archive.threads()) {
    const known = await readLedger(run.forum.db.read, run.origin, ids.map(postKey));
    const earlier = await earlierAmong(run, known, ids, destination);
    let first: { id: string; title: string } | undefined;
    let thread: SourcePost['thread'];
    for (const mail of mails) {
      const masked = (text: string) =>
        maskAddresses(text, { isSender, isRespelt: mail.isRespelt === 1 });
      const subject = masked(subjectOf(mail, census));
      first ??= { id: mail.id, title: withoutRe(subject) };
      if (!earlier && !known.has(postKey(mail.id).join())) {
        destination.id ??= await destination.make();
        thread ??= { key: ['mbox:topic', mail.id], title: first.title, place: destination.id };
      }
      const files = archive.filesOf(mail.id);
      const body = bodyOf(mail, (contentId) => {
        const file = files.find((each) => each.contentId === contentId);
        return file && `/mail-attachment/${fileId(file)}`;
      });
      yield {
        key: postKey(mail.id),
        body: withSubject(subject, first.title, masked(body)),
        createdAt: new Date(mail.time),
        author: { key: senderKey(mail) },
        replyTo: mail.parentId && mail.parentId !== first.id ? postKey(mail.parentId) : undefined,
        ...(earlier ? { beside: postKey(earlier) } : { thread }),
      };
      progress(++done / census.mails);
    }
  }
}

/** A file is kept whole, so one that names people's addresses is not for guests. */
export function mboxFiles(archive: Archive): SourceFile[] {
  return archive.filesOf().map((file) => ({
    ...attachment(
      ['mbox:file', fileId(file)],
      postKey(file.mailId),
      maskAddresses(file.name, { isSender: () => false }),
      () => Promise.resolve(archive.bytesOf(file)),
    ),
    needsLogin: (bytes) => /\.(eml|msg|mbox)$/i.test(file.name) || mayHoldAddress(bytes),
  }));
}
