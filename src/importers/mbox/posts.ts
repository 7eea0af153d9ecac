import { digest } from '../../base/digest.js';
import type { SourceFile } from '../../models/imports/files.js';
import { readLedger, type Key } from '../../models/imports/ledger.js';
import type { SourceMember } from '../../models/imports/members.js';
import type { SourcePost } from '../../models/imports/posts.js';
import type { Progress, Run } from '../../models/imports/run.js';
import { attachment } from '../boards/files.js';
import { withoutRe, withSubject } from '../boards/posts.js';
import type { Archive, StoredFile, StoredMail } from './archive.js';
import { bodyOf } from './body.js';
import { maskAddresses } from './masking.js';

/** How many mails there are, and how many have each first `[tag]` in their subject. */
export interface Census {
  mails: number;
  tags: Map<string, number>;
}

const postKey = (id: string): Key => ['mbox:post', id];
const fileId = ({ mailId, number }: StoredFile): string => `${mailId}-${number}`;
/** A digest, as the ledger outlives a deleted member. */
const senderKey = ({ name, address }: Pick<StoredMail, 'name' | 'address'>): Key => [
  'mbox:user',
  digest(address || name),
];

/** Anyone can write any address into a mail, so an account is unconfirmed until its owner proves theirs. */
export function mboxSenders(archive: Archive): SourceMember[] {
  return archive.senders().map((sender) => ({
    key: senderKey(sender),
    displayName: (sender.name || sender.address)
      .replace(/(@| at )[\w-]+(\.[\w-]+)+/g, '')
      .replace(/^['"]|['"]$/g, ''),
    email: sender.address || undefined,
    isUnconfirmed: true,
    createdAt: new Date(sender.since),
  }));
}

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

export async function* mboxPosts(
  run: Run,
  archive: Archive,
  census: Census,
  category: string,
  progress: Progress,
): AsyncGenerator<SourcePost> {
  const isSender = (address: string) => archive.isSender(address);
  let done = 0;
  for (const { mails, ids } of archive.threads()) {
    // A thread that an earlier run began goes on, wherever it now is.
    const known = await readLedger(run.forum.db.read, run.origin, ids.map(postKey));
    const earlier = ids.find((id) => known.has(postKey(id).join()));
    let first: { id: string; title: string } | undefined;
    for (const mail of mails) {
      const masked = (text: string) =>
        maskAddresses(text, { isSender, isRespelt: mail.isRespelt === 1 });
      const subject = masked(subjectOf(mail, census));
      first ??= { id: mail.id, title: withoutRe(subject) };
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
        ...(earlier
          ? { beside: postKey(earlier) }
          : { thread: { key: ['mbox:topic', first.id], title: first.title, place: category } }),
      };
      progress(++done / census.mails);
    }
  }
}

export function mboxFiles(archive: Archive): SourceFile[] {
  return archive
    .filesOf()
    .map((file) =>
      attachment(
        ['mbox:file', fileId(file)],
        postKey(file.mailId),
        maskAddresses(file.name, { isSender: () => false }),
        () => Promise.resolve(archive.bytesOf(file)),
      ),
    );
}
