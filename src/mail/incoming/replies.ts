// Posts a member's mail through the same models as the form, or tells them why not.

import { isPublic } from '../../access/policies.js';
import { demand, memberOf, type Viewer } from '../../access/viewer.js';
import { explainLoginRefusal } from '../../auth/login-refusals.js';
import { digest } from '../../base/digest.js';
import { say, type Message } from '../../base/message.js';
import { fileTooLarge, forbidden, Refusal, unlessRefused } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { cleanLine, truncate } from '../../content/text.js';
import { storeUpload } from '../../models/attachments/storing.js';
import { parse } from '../../models/forms/fields.js';
import type { Forum } from '../../models/forum.js';
import { refuseInactive } from '../../models/logins/inactivity.js';
import type { ReplyTarget } from '../../models/logins/reply-addresses.js';
import { accountById } from '../../models/members/lookup.js';
import { viewerFor } from '../../models/members/viewers.js';
import { markReadByReplying } from '../../models/notifications/reading.js';
import { replyForm } from '../../models/posts/forms.js';
import { demandReply, reply } from '../../models/posts/posting.js';
import type { PostInThread } from '../../models/posts/reading.js';
import { currentSite, type Site } from '../../models/site/site.js';
import { findThreadOrMergeTarget } from '../../models/threads/reading.js';
import { requiredStepOf } from '../../web/required-steps.js';
import { textOfReply, withoutMarkup } from '../text/replies/text.js';
import type { MailFile } from '../transport/files.js';
import { withoutTags } from '../transport/tagged-addresses.js';
import { explain } from './explaining.js';
import { findOriginal, UNSUBSCRIBE_KEY } from './original.js';
import { placeOf, type Incoming } from './reading.js';

interface MailedReply {
  mail: Incoming;
  target: ReplyTarget;
  body: string;
  post?: PostInThread;
  receipt: NonNullable<Viewer['idempotency']>;
}

/** A quoted mail can hold two secrets. */
const withoutSecrets = (text: string): string =>
  withoutTags(text).replace(new RegExp(UNSUBSCRIBE_KEY, 'gi'), '');

function refuseUnfit(
  forum: Forum,
  site: Site,
  viewer: Viewer,
  { mail, target }: MailedReply,
): void {
  const account = memberOf(viewer);
  const obstacle = explainLoginRefusal({ forum, viewer }, account) ?? requiredStepOf(site, account);
  if (obstacle) throw forbidden(obstacle.reason);
  if (!target.isLive)
    throw forbidden(
      say(
        'That reply address has ended, as your account’s logins have changed since. Reply to a newer mail, or on the forum.',
      ),
    );
  if (mail.sender !== account.email)
    throw forbidden(
      say(
        'It came from another address than your account’s. Send it again from {address}. If you did not send it, someone has one of your notifications.',
        { address: account.email ?? '' },
      ),
    );
  if (mail.isTooLarge)
    throw forbidden(say('The mail is too large. Send it with fewer or smaller files.'));
}

/** A picture that stood in the part that was cut, such as a signature's logo, goes with it. */
function filesToKeep({ mail, body }: MailedReply): [number, MailFile][] {
  const files = [...mail.files.entries()].filter(
    ([index, { contentId }]) =>
      body.includes(placeOf(index)) || !contentId || !mail.html.includes(`cid:${contentId}`),
  );
  if (files.length > LIMITS.attachments)
    throw forbidden(say('A post can have at most {max} files.', { max: LIMITS.attachments }));
  return files;
}

async function store(forum: Forum, viewer: Viewer, { name, bytes }: MailFile): Promise<number> {
  try {
    if (bytes.length > LIMITS.attachmentBytes) throw fileTooLarge('files', LIMITS.attachmentBytes);
    return await storeUpload(forum, viewer, name, bytes);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const reason = error.explain(viewer.t);
    throw forbidden(
      say('{name}: {reason}', { name: truncate(cleanLine(name), LIMITS.fileName), reason }),
    );
  }
}

/** The thread of the address, unless the post that is replied to has been split off from it. */
async function threadIdFor({ db }: Forum, { target, post }: MailedReply): Promise<number> {
  const where = {
    threadId: post?.threadId ?? 0,
    kind: 'splitFrom',
    otherThreadId: target.threadId,
  };
  return (await db.read.threadNote.findFirst({ where }))?.threadId ?? target.threadId;
}

async function publish(forum: Forum, viewer: Viewer, mailed: MailedReply): Promise<number> {
  const { post, receipt } = mailed;
  demand(viewer, 'posts.write');
  const thread = await findThreadOrMergeTarget(
    forum.db.read,
    viewer,
    await threadIdFor(forum, mailed),
  ).catch(unlessRefused);
  if (!thread) throw forbidden(say('That thread is gone, or you may no longer see it.'));
  await demandReply(forum.db.read, viewer, thread);
  let { body } = mailed;
  const attachmentIds: number[] = [];
  try {
    for (const [index, file] of filesToKeep(mailed)) {
      attachmentIds.push(await store(forum, viewer, file));
      body = body.replaceAll(placeOf(index), `/attachments/${attachmentIds.at(-1) ?? 0}`);
    }
    if (!body && attachmentIds.length === 0)
      throw forbidden(say('Nothing was found in it but quoted text and a signature.'));
    const replyToId =
      post?.threadId === thread.id && post.position > 1 && isPublic(post) ? post.id : undefined;
    const input = parse(replyForm, { body, attachmentIds, replyToId });
    // With one key for all mail, the same words twice count as a double submit, which also stops an unmarked robot.
    const formKey = ['mail', ...mailed.mail.files.map(({ bytes }) => digest(bytes))].join();
    const id = await reply(forum, { ...viewer, idempotency: receipt }, thread.id, input, formKey);
    await markReadByReplying(forum, viewer, thread.id, post);
    return id;
  } finally {
    if (attachmentIds.length > 0)
      await forum.db.write((tx) =>
        tx.attachment.deleteMany({ where: { id: { in: attachmentIds }, postId: null } }),
      );
  }
}

/** Says what became of it, for the log. */
export async function receiveReply(
  forum: Forum,
  mail: Incoming,
  target: ReplyTarget,
): Promise<string> {
  const account = await accountById(forum.db.read, target.memberId);
  if (!account) return 'dropped: its member has been deleted';
  const receipt = { key: `mail ${mail.id}`, request: 'mail', days: LIMITS.receivedDays };
  const earlier = await forum.db.read.receipt.findFirst({
    where: { memberId: account.id, key: receipt.key },
  });
  if (earlier) return `posted before, as post ${earlier.targetId}`;

  const site = await currentSite(forum);
  const viewer = viewerFor(site, account, '', [], forum.now());
  const { post, original } = await findOriginal(forum, site, viewer, mail);
  const mailed = {
    mail,
    target,
    post,
    receipt,
    body: withoutSecrets(textOfReply(mail, original)),
  };
  // If nothing was found, all of it goes back, in case their words were taken for a quotation.
  const text =
    mailed.body.replace(/!\[[^\]]{0,300}\]\(\/attachments\/mailed-\d+-\)/g, '') ||
    withoutSecrets(mail.text || withoutMarkup(mail.html));
  const tell = (subject: Message, reason: Message) =>
    explain(forum, viewer, mail, { subject, reason, text, threadId: target.threadId });
  try {
    refuseUnfit(forum, site, viewer, mailed);
    await refuseInactive(forum, memberOf(viewer));
    const id = await publish(forum, viewer, mailed);
    if (!(await forum.db.read.post.count({ where: { id, held: true } })))
      return `posted, as post ${id}`;
    await tell(
      say('Your reply is waiting for approval'),
      say('Others will see it once a moderator has approved it.'),
    );
    return `held, as post ${id}`;
  } catch (error) {
    if (!(error instanceof Refusal) || error.status >= 500) throw error;
    const reason = say('{reason}', { reason: error.explain(viewer.t) });
    await tell(say('Your reply was not posted'), reason);
    return `refused: ${error.message}`;
  }
}
