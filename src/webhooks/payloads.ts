// What a delivery carries: the record as the API would give it to the hook, at the moment of sending.

import { found, unlessRefused } from '../base/refusal.js';
import { openingOf } from '../content/html-to-text.js';
import { readPost } from '../controllers/api/posts.js';
import { asMember, member, post, threadWithPoll } from '../controllers/api/resources.js';
import { readThread } from '../controllers/api/threads.js';
import { publicUrl, type Forum } from '../models/forum.js';
import { findProfile } from '../models/members/profiles.js';
import type { Site } from '../models/site/site.js';
import { findThread } from '../models/threads/reading.js';
import type { Delivery } from '../models/webhooks/deliveries.js';
import { viewerOfHook, type Webhook } from '../models/webhooks/hooks.js';
import { isInScope } from '../models/webhooks/scope.js';
import type { RenderContext } from '../web/views.js';

export interface Payload {
  data: object;
  /** For a chat message. All of it can be members' text. */
  title?: string;
  author?: string;
  text?: string;
  url?: string;
}

const EXCERPT_LENGTH = 400;

async function ofPost(reading: RenderContext, id: number): Promise<Payload> {
  const data = post.parse(await readPost(reading, id));
  const { title } = await findThread(reading.forum.db.read, reading.viewer, data.threadId);
  return {
    data,
    title,
    author: data.author?.displayName,
    text: openingOf(data.html, EXCERPT_LENGTH),
    url: data.url,
  };
}

async function ofThread(reading: RenderContext, id: number): Promise<Payload> {
  // The API would follow a merge to another thread.
  await findThread(reading.forum.db.read, reading.viewer, id);
  const data = threadWithPoll.parse(await readThread(reading, id));
  const starter = data.participants.find((each) => each.id === data.starterId);
  return { data, title: data.title, author: starter?.displayName, url: data.url };
}

async function ofMember(reading: RenderContext, id: number): Promise<Payload> {
  const data = member.parse(
    asMember(reading, await findProfile(reading.forum, reading.viewer, id)),
  );
  return { data, title: data.displayName, url: data.url };
}

async function ofReport({ forum }: RenderContext, id: number): Promise<Payload> {
  const { postId, post } = found(
    await forum.db.read.report.findUnique({
      where: { id },
      include: { post: { select: { threadId: true } } },
    }),
  );
  const url = publicUrl(forum, `/posts/${postId}`);
  return { data: { id, postId, threadId: post.threadId, url }, url };
}

async function read(reading: RenderContext, { event, targetId: id }: Delivery): Promise<Payload> {
  if (event.startsWith('post.')) return ofPost(reading, id);
  if (event.startsWith('thread.')) return ofThread(reading, id);
  if (event.startsWith('member.')) return ofMember(reading, id);
  if (event.startsWith('report.')) return ofReport(reading, id);
  return { data: { id }, title: reading.site.settings.name, url: publicUrl(reading.forum, '/') };
}

/** Nothing, if the hook may not see it now. That something is gone is told whatever has happened since. */
export async function payloadOf(
  forum: Forum,
  site: Site,
  hook: Webhook,
  delivery: Delivery,
): Promise<Payload | undefined> {
  if (delivery.event.endsWith('.deleted')) return { data: { id: delivery.targetId } };
  if (!(await isInScope(forum.db.read, site, hook, delivery))) return undefined;
  return read({ forum, site, viewer: viewerOfHook(site, hook) }, delivery).catch(unlessRefused);
}
