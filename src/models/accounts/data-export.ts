import { demandFresh, memberOf, type Viewer } from '../../access/viewer.js';
import { visibleThreads } from '../../access/visibility.js';
import { giveWay } from '../../base/turns.js';
import type { Reader } from '../../db/database.js';
import { recordAudit } from '../audit/recording.js';
import type { Forum } from '../forum.js';
import { listDrafts } from '../drafts/reading.js';
import { currentSite } from '../site/site.js';

const chosen = <Name extends string>(...names: Name[]): Record<Name, true> =>
  Object.fromEntries(names.map((name) => [name, true])) as Record<Name, true>;

const POSTS_AT_ONCE = 200;

export interface ExportedFile {
  id: number;
  createdAt: Date;
  /** Where it is in the archive. */
  path: string;
}

/** The id keeps names apart, and no name can lead out of the folder. */
function pathOf({ id, name }: { id: number; name: string }): string {
  return `files/${id}-${name.replace(/[/\\:*?"<>|]/g, '_')}`;
}

/** Their own words are theirs wherever they now stand. Read in steps, as there can be very many. */
async function postsOf(db: Reader, authorId: number): Promise<object[]> {
  const posts = [];
  for (let last: number | undefined = 0; last !== undefined;) {
    await giveWay();
    const rows = await postsAfter(db, authorId, last);
    posts.push(...rows.map(({ removalId, ...post }) => ({ ...post, removed: removalId !== null })));
    last = rows[POSTS_AT_ONCE - 1]?.id;
  }
  return posts;
}

function postsAfter(db: Reader, authorId: number, id: number) {
  return db.post.findMany({
    where: { authorId, id: { gt: id } },
    select: {
      ...chosen(
        'id',
        'threadId',
        'body',
        'createdAt',
        'editedAt',
        'held',
        'removalId',
        'replyToId',
      ),
      removal: { select: chosen('reason') },
      poll: { include: { options: { select: chosen('id', 'text') } } },
      revisions: { select: chosen('body', 'editedAt') },
    },
    orderBy: { id: 'asc' },
    take: POSTS_AT_ONCE,
  });
}

/** All that the forum keeps about a member, from named columns, so that no secret can slip in. */
export async function exportOwnData(
  forum: Forum,
  viewer: Viewer,
): Promise<Record<string, unknown> & { attachments: ExportedFile[] }> {
  demandFresh(viewer);
  const { id } = memberOf(viewer);
  await forum.db.write((tx) =>
    recordAudit(forum, tx, viewer, 'account.exported', { memberId: id }),
  );
  const { icon, roles, readMarks, threadWatches, categoryWatches, ...member } =
    await forum.db.read.member.findUniqueOrThrow({
      where: { id },
      select: {
        ...chosen(
          'id',
          'handle',
          'displayName',
          'email',
          'emailConfirmed',
          'pendingEmail',
          'loggedInAt',
          'phone',
          'createdAt',
          'hasSecondFactor',
        ),
        ...chosen(
          'language',
          'timeZone',
          'mailLevel',
          'digest',
          'bouncedEmail',
          'readAllAt',
          'theme',
        ),
        ...chosen('bio', 'website', 'profileAudience', 'notifyOfLikes', 'notifyOfAnswers'),
        ...chosen('newcomerUntil', 'silencedUntil', 'silenceReason', 'mailOfQueue'),
        moderated: { select: chosen('categoryId') },
        invitations: { select: chosen('email', 'uses', 'used', 'createdAt', 'expiresAt') },
        profileValues: { select: { field: { select: chosen('name') }, value: true } },
        keptMessages: { select: chosen('postId') },
        likes: { select: chosen('postId', 'createdAt') },
        bookmarks: { select: chosen('postId') },

        blocks: { select: chosen('blockedId') },
        conversations: { select: chosen('threadId') },
        readMarks: { select: chosen('threadId', 'readAt'), orderBy: { readAt: 'asc' } },
        threadWatches: { select: chosen('threadId', 'watch') },
        categoryWatches: { select: chosen('categoryId', 'watch') },
        notifications: { select: chosen('postId', 'kind', 'isRead', 'createdAt') },
        attachments: { select: chosen('id', 'postId', 'name', 'size', 'createdAt') },
        ...chosen('suspendedUntil', 'suspensionReason', 'expiresAt', 'icon'),
        roles: { select: { role: true } },
        // A title may be a moderator's by now.
        threads: { where: visibleThreads(viewer), select: chosen('id', 'title') },
        reports: { select: chosen('postId', 'kind', 'reason', 'createdAt') },
        devices: { select: chosen('userAgent', 'address', 'createdAt', 'usedAt') },
        passkeys: { select: chosen('name', 'createdAt', 'usedAt') },
        personalTokens: { select: chosen('name', 'canWrite', 'createdAt', 'expiresAt', 'usedAt') },
        feedToken: { select: chosen('createdAt', 'usedAt') },
        identities: {
          select: { ...chosen('issuer', 'subject', 'label'), groups: { select: chosen('name') } },
        },
      },
    });
  const events = await forum.db.read.auditEntry.findMany({
    where: { memberId: id, action: { not: { startsWith: 'note.' } } },
    orderBy: { id: 'asc' },
  });
  const readAt = new Map(readMarks.map((mark) => [mark.threadId, mark.readAt]));
  const watches = new Map(threadWatches.map(({ threadId, watch }) => [threadId, watch]));
  return {
    ...member,
    threadMarks: [...new Set([...readAt.keys(), ...watches.keys()])].map((threadId) => ({
      threadId,
      readAt: readAt.get(threadId) ?? null,
      watch: watches.get(threadId) ?? null,
    })),
    categoryMarks: categoryWatches,
    votes: await forum.db.read.vote.findMany({
      where: { memberId: id },
      select: { option: { select: chosen('id', 'postId') } },
    }),
    roles: roles.map(({ role }) => role.name),
    icon: icon && `data:image/jpeg;base64,${Buffer.from(icon.jpeg).toString('base64')}`,
    drafts: (await listDrafts(forum.db.read, viewer)).map(({ path, fields, savedAt }) => ({
      path,
      fields,
      savedAt,
    })),
    posts: await postsOf(forum.db.read, id),
    attachments: member.attachments.map((file) => ({ ...file, path: pathOf(file) })),
    // Who wrote a note is that person's data.
    staffNotes: (await currentSite(forum)).settings.exportStaffNotes
      ? await forum.db.read.staffNote.findMany({
          where: { memberId: id },
          select: chosen('body', 'createdAt'),
          orderBy: { id: 'asc' },
        })
      : undefined,
    events: events.map(({ action, createdAt, actorHandle, address }) => ({
      action,
      createdAt,
      address: actorHandle === member.handle ? address : undefined,
    })),
  };
}
