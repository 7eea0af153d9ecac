import { z } from 'zod';
import { findReadableCategory } from '../access/rights.js';
import { found } from '../base/refusal.js';
import { id } from '../models/core/fields.js';
import { pageOf } from '../models/core/paging.js';
import { findImported } from '../models/imports/lookup.js';
import { findProfile } from '../models/members/authors.js';
import { findPost } from '../models/posts/reading.js';
import { followThread } from '../models/threads/reading.js';
import type { Context, Controller } from '../web/context.js';
import { idOf } from '../web/params.js';
import { categoryPath, threadPath } from '../web/paths.js';
import { moved, type Reply } from '../web/replies.js';

/** `/questions/ID/slug/ANSWER` names an answer. In `/q/ID/N` and `/a/ID/N`, N is who shared the link. */
const answerInQuestion = z.tuple([z.string(), z.string().regex(/^\d+$/)]);

const number = id().optional().catch(undefined);
const phpbbQuery = z.object({ p: number, t: number, f: number, u: number, start: number });

async function toPost(
  { forum, viewer }: Context,
  kind: string,
  sourceId: number | string,
): Promise<Reply> {
  return moved(
    `/posts/${(await findPost(forum.db.read, viewer, await findImported(forum, kind, sourceId))).id}`,
  );
}

export const stackExchange: Controller = (context) =>
  toPost(
    context,
    'stackexchange:post',
    answerInQuestion.safeParse(context.params.rest).data?.[1] ?? idOf(context),
  );

export const phpbbTopic: Controller = async (context) => {
  const { forum, viewer, query } = context;
  const { p, t, start = 0 } = phpbbQuery.parse(query);
  if (p) return toPost(context, 'phpbb:post', p);
  const thread = await followThread(
    forum.db.read,
    viewer,
    await findImported(forum, 'phpbb:topic', found(t)),
  );
  return moved(threadPath(thread, pageOf(Math.min(start + 1, thread.postCount))));
};

export const phpbbForum: Controller = async ({ forum, site, viewer, query }) => {
  const id = await findImported(forum, 'phpbb:forum', found(phpbbQuery.parse(query).f));
  // A heading over forums has no page here.
  return moved(id ? categoryPath(findReadableCategory(site, viewer, id)) : '/categories');
};

export const phpbbMember: Controller = async ({ forum, viewer, query }) =>
  moved(
    `/users/${(await findProfile(forum, viewer, await findImported(forum, 'phpbb:user', found(phpbbQuery.parse(query).u)))).id}`,
  );

export const phpbbIndex: Controller = () => moved('/');
