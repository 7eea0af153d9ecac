// Deletes a member, and a step at a time all that names them. Other people's replies stay either way.

import type { Account, Viewer } from '../../access/viewer.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import { say } from '../../base/message.js';
import type { Transaction } from '../../db/database.js';
import { select, table } from '../../db/select.js';
import { sql } from '../../db/sql.js';
import { recordEvent } from '../events/events.js';
import type { Forum } from '../forum.js';
import { evenly, startJob, type JobKind, type Stage, type Step, type Work } from '../jobs.js';
import { like, withdrawLikes } from '../likes.js';
import { revoke } from '../logins/revocation.js';
import { demandAnAdministrator } from '../members/authority.js';
import { nameKeysOf } from '../members/names.js';
import { announcePosts } from '../posts/changing.js';
import {
  anonymisePosts,
  anonymiser,
  anonymiseRevisions,
  type Quotations,
} from '../posts/quotations.js';
import { indexTitles } from '../search-index/entries.js';
import { settingsIn } from '../site/site.js';
import { translatorIn } from '../site/wording.js';
import { TABLES } from '../tables/tables.js';
import { byThread, claimPosts, idsOf, postsInOrder, refreshThreads } from '../threads/in-steps.js';

export interface Erasure {
  posts: 'anonymise' | 'remove';
  /** Posts with an open report are removed instead of erased, and so stay for moderators. */
  keepsReported?: boolean;
}

type Erasing = Erasure & Pick<Quotations, 'quoted'> & { memberId: number };

const EFFORT = { quotation: 20, revision: 4, like: 2, thread: 4, mark: 1 / 10 };

const wordsOf = async (tx: Transaction) => translatorIn(tx, (await settingsIn(tx)).language);
const anonymiserOf = ({ details, lists }: Step<Erasing>) => anonymiser(details.quoted, lists.posts);

const releaseThreads: Work<Erasing> = async ({ tx, details }, ids) => {
  const where = { id: { in: ids } };
  const data = { authorId: null, starterId: null };
  if (details.posts === 'anonymise') return tx.thread.updateMany({ where, data });
  const t = await wordsOf(tx);
  await tx.threadTag.deleteMany({ where: { threadId: { in: ids } } });
  const threads = await tx.thread.updateManyAndReturn({
    where,
    data: { ...data, title: t('Thread by a former member'), tags: '' },
  });
  return indexTitles(tx, [], threads);
};

const releasePosts: Work<Erasing> = async (step, ids) => {
  const { forum, tx, details } = step;
  const where = { id: { in: ids } };
  const posts = await tx.post.findMany({ where, select: { threadId: true } });
  if (details.posts === 'remove') {
    await announcePosts(step, 'post.erased', { ...where, ...PUBLIC_POST });
    const reports = details.keepsReported ? { none: { open: true } } : undefined;
    await tx.post.deleteMany({ where: { ...where, reports } });
    const kept = { ...where, removalId: null };
    if (await tx.post.count({ where: kept })) {
      const removal = await tx.removal.create({ data: { createdAt: forum.now() } });
      await tx.post.updateMany({ where: kept, data: { removalId: removal.id } });
    }
  }
  await tx.post.updateMany({ where, data: { authorId: null } });
  await refreshThreads(
    forum,
    tx,
    posts.map(({ threadId }) => threadId),
  );
};

/** These would go with the member, but there can be too many for one transaction. */
function emptying(model: 'Notification' | 'ReadMark' | 'ThreadWatch'): Stage<Erasing> {
  const rows = table(model);
  return async ({ tx }, [memberId], room) => {
    const most = Math.ceil(room / EFFORT.mark);
    const theirs = sql`FROM ${rows} WHERE ${rows.memberId} = ${memberId}`;
    const deleted = await tx.execute(
      sql`DELETE ${theirs} AND ${rows.threadId} IN (SELECT ${rows.threadId} ${theirs} LIMIT ${most})`,
    );
    return { done: deleted < most ? 1 : 0, effort: deleted * EFFORT.mark };
  };
}

export const MEMBER_DELETION: JobKind<Erasing> = {
  name: 'memberDeletion',
  title: say('Deleting a member'),
  stages: [
    [
      'quoting',
      evenly(EFFORT.quotation, (step, ids) =>
        anonymisePosts(step.forum, step.tx, anonymiserOf(step), ids),
      ),
    ],
    [
      'revisions',
      evenly(EFFORT.revision, (step, ids) => anonymiseRevisions(step.tx, anonymiserOf(step), ids)),
    ],
    ['threads', evenly(EFFORT.thread, releaseThreads)],
    ['posts', byThread(releasePosts)],
    [
      'likes',
      evenly(EFFORT.like, ({ tx, details }, ids) => withdrawLikes(tx, details.memberId, ids)),
    ],
    ['member', emptying('Notification')],
    ['member', emptying('ReadMark')],
    ['member', emptying('ThreadWatch')],
  ],
  async finish(step) {
    const { forum, tx, actor, details } = step;
    const { memberId } = details;
    // A post of theirs may have been on its way when this began.
    const late = idsOf(await postsInOrder(tx, { authorId: memberId }));
    if (late.length > 0) {
      await releaseThreads(step, await threadsOf(tx, memberId));
      await releasePosts(step, late);
    }
    for (const { deletion } of TABLES)
      if (typeof deletion === 'function') await deletion(tx, memberId);
    await tx.member.delete({ where: { id: memberId } });
    await recordEvent(forum, tx, actor, { type: 'member.deleted', memberId });
  },
};

async function threadsOf(tx: Transaction, authorId: number): Promise<number[]> {
  return idsOf(await tx.thread.findMany({ where: { authorId }, select: { id: true } }));
}

/** While rows still refer to the account, it must have no name, no address and no way in. */
async function blankAccount(tx: Transaction, memberId: number): Promise<void> {
  await revoke(tx, 'recovery', { memberId });
  const t = await wordsOf(tx);
  // No real handle has a hyphen.
  const [displayName, handle] = [t('Former member'), `former-${memberId}`];
  await tx.member.update({
    where: { id: memberId },
    data: {
      displayName,
      handle,
      ...nameKeysOf(displayName, handle),
      ...{
        email: null,
        pendingEmail: null,
        loginName: null,
        iconVersion: null,
        bio: '',
        website: '',
      },
      disabled: true,
      roles: { deleteMany: {} },
      moderated: { deleteMany: {} },
      profileValues: { deleteMany: {} },
      invitations: { deleteMany: {} },
    },
  });
  await tx.icon.deleteMany({ where: { memberId } });
}

const NO_QUOTATIONS: Quotations = {
  quoted: { phpbbPostIds: [], boardNames: [], anonymous: '' },
  quoting: [],
  revisions: [],
};

export async function eraseMember(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  account: Account,
  erasure: Erasure,
  { quoted, ...quoting } = NO_QUOTATIONS,
): Promise<void> {
  const memberId = account.id;
  const liked = select({ id: like.postId })`FROM ${like} WHERE ${like.memberId} = ${memberId}`;
  const isLeft = await startJob(MEMBER_DELETION, {
    forum,
    tx,
    actor: viewer,
    details: { ...erasure, memberId, quoted },
    lists: {
      ...quoting,
      threads: await threadsOf(tx, memberId),
      posts: idsOf(await claimPosts(tx, { authorId: memberId })),
      likes: idsOf(await tx.rows(liked)),
      member: [memberId],
    },
    hides: { memberId, authorId: erasure.posts === 'remove' ? memberId : undefined },
  });
  if (isLeft) await blankAccount(tx, memberId);
  await demandAnAdministrator(tx, account, forum.now());
}
