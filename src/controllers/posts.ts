import { parse } from '../models/fields.js';
import { pageOf } from '../models/paging.js';
import { editForm, editPost, findEditablePost } from '../models/posts/editing.js';
import { demandReply, postForm, reply } from '../models/posts/posting.js';
import { historyOf } from '../models/posts/history.js';
import { findPost } from '../models/posts/reading.js';
import { render } from '../models/posts/rendering.js';
import { findThread } from '../models/threads/reading.js';
import type { Message } from '../message.js';
import type { Context, Controller } from '../web/context.js';
import { idOf, pageNumberOf } from '../web/params.js';
import { threadPath } from '../web/paths.js';
import { page, redirect, sameForm, type Reply } from '../web/replies.js';

/** Sends the viewer to a post's place in its thread. */
export async function landOn(
  { forum, viewer }: Context,
  postId: number,
  notice?: Message,
): Promise<Reply> {
  const { thread, position } = await findPost(forum.db.read, viewer, postId);
  return redirect(
    `${threadPath(thread, pageOf(Math.min(position, thread.postCount)))}#post-${postId}`,
    notice,
  );
}

export function preview({ forum, body }: Context): Reply {
  return sameForm({ preview: render(forum, parse(postForm, body).body) });
}

export const show: Controller = (context) => landOn(context, idOf(context));

export const compose: Controller = async (context) => {
  const { forum, viewer, request } = context;
  const thread = await findThread(forum.db.read, viewer, idOf(context));
  // A reply that was refused comes back in its form even if the thread has closed meanwhile.
  if (request.method !== 'POST') demandReply(viewer, thread);
  return page('posts/new', { thread });
};

export const create: Controller = async (context) => {
  const { forum, viewer, body } = context;
  if (body.preview) return preview(context);
  return landOn(
    context,
    await reply(forum, viewer, idOf(context), parse(postForm, body), String(body._csrf)),
  );
};

export const edit: Controller = async (context) =>
  page('posts/edit', {
    post: await findEditablePost(context.forum.db.read, context.viewer, idOf(context)),
  });

export const update: Controller = async (context) => {
  const { forum, viewer, body } = context;
  if (body.preview) return preview(context);
  await editPost(forum, viewer, idOf(context), parse(editForm, body));
  return landOn(context, idOf(context));
};

export const history: Controller = async (context) =>
  page(
    'posts/history',
    await historyOf(context.forum, context.viewer, idOf(context), pageNumberOf(context)),
  );
