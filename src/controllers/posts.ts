import { notFound, Refusal } from '../base/refusal.js';
import { quotation } from '../content/markdown.js';
import { translator } from '../i18n/translator.js';
import { id, parse } from '../models/core/fields.js';
import { visibleParticipants } from '../models/participants/participants.js';
import { editForm, editPost, findEditablePost } from '../models/posts/editing.js';
import { historyOf } from '../models/posts/history.js';
import { setLike } from '../models/posts/likes.js';
import { demandReply, postForm, reply } from '../models/posts/posting.js';
import { findPost, withDetails } from '../models/posts/reading.js';
import { followThread } from '../models/threads/reading.js';
import type { Thread } from '../models/threads/summary.js';
import type { Context, Controller } from '../web/context.js';
import { idOf, pageNumberOf } from '../web/params.js';
import { threadPath } from '../web/paths.js';
import { page, redirect } from '../web/replies.js';
import { editorData, postFormHandler } from './editor.js';
import { redirectToPost } from './post-redirect.js';

async function quotationOf({ forum, viewer, query }: Context, thread: Thread): Promise<string> {
  const postId = id().safeParse(query.quote).data;
  if (!postId) return '';
  const post = await findPost(forum.db.read, viewer, postId);
  if (post.threadId !== thread.id) throw notFound();
  const t = translator(viewer.locale.language);
  return quotation(
    t('{name} wrote:', { name: post.author?.displayName ?? t('Former member') }),
    postId,
    post.body,
  );
}

/** A mailed link also names the thread, where it leads if the post has gone. */
export const show: Controller = async (context) => {
  const threadId = id().safeParse(context.query.thread).data;
  try {
    return await redirectToPost(context, idOf(context));
  } catch (error) {
    if (!(error instanceof Refusal) || !threadId) throw error;
    const thread = await followThread(context.forum.db.read, context.viewer, threadId);
    return redirect(context.viewer.member ? `/threads/${thread.id}/unread` : threadPath(thread));
  }
};

export const compose: Controller = async (context) => {
  const { forum, viewer, request } = context;
  const thread = await followThread(forum.db.read, viewer, idOf(context));
  // A reply that was refused comes back in its form even if the thread has closed meanwhile.
  if (request.method !== 'POST') await demandReply(forum.db.read, viewer, thread);
  return page('posts/new', {
    thread,
    participants: await visibleParticipants(forum.db.read, viewer, thread),
    quotation: await quotationOf(context, thread),
    ...(await editorData(context)),
  });
};

export const create = postFormHandler((context, formKey) =>
  reply(context.forum, context.viewer, idOf(context), parse(postForm, context.body), formKey),
);

export const edit: Controller = async (context) => {
  const { forum, viewer } = context;
  const [post] = await withDetails(forum, viewer, [
    await findEditablePost(forum.db.read, viewer, idOf(context)),
  ]);
  return page('posts/edit', { post, ...(await editorData(context)) });
};

export const update = postFormHandler(async (context) => {
  await editPost(context.forum, context.viewer, idOf(context), parse(editForm, context.body));
  return idOf(context);
});

export const history: Controller = async (context) =>
  page(
    'posts/history',
    await historyOf(context.forum, context.viewer, idOf(context), pageNumberOf(context)),
  );

/** Likes a post, marks it as the answer, or takes either back. */
export function set(model: typeof setLike, value: boolean): Controller {
  return async (context) => {
    await model(context.forum, context.viewer, idOf(context), value);
    return redirectToPost(context, idOf(context));
  };
}
