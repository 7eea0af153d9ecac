// What the API says of each thing. A field that is not named here is never sent.

import { z } from 'zod';
import { ABILITIES } from '../../access/permissions.js';
import { can, type Author } from '../../access/viewer.js';
import type { Attachment } from '../../models/attachments/reading.js';
import { holdersOf } from '../../models/categories/form.js';
import type { CountedCategory } from '../../models/categories/reading.js';
import { publicUrl } from '../../models/forum.js';
import type { Profile } from '../../models/members/profiles.js';
import type { WithDetails } from '../../models/posts/details.js';
import { editVersionOf } from '../../models/posts/edit-conflicts.js';
import type { PostInThread } from '../../models/posts/reading.js';
import type { ThreadRow } from '../../models/threads/listing.js';
import { tagsOf } from '../../models/threads/tags.js';
import { API_ROOT } from '../../web/api/endpoint.js';
import { categoryPath, iconPath, threadPath } from '../../web/paths.js';
import type { RenderContext } from '../../web/views.js';
import { asPoll, poll } from './polls.js';

export const instant = z.date().meta({ type: 'string', format: 'date-time' });
const url = z.url().describe('Its page in the forum.');
const state = z.string().meta({ enum: ['visible', 'held', 'removed'] });

export const author = z
  .object({ id: z.int(), handle: z.string(), displayName: z.string(), iconUrl: z.url() })
  .meta({ id: 'Author' });

export function asAuthor({ forum }: RenderContext, member: Author): z.input<typeof author> {
  const { id, handle, displayName } = member;
  return { id, handle, displayName, iconUrl: publicUrl(forum, iconPath(member)) };
}

export const member = author
  .extend({
    bio: z.string(),
    website: z.string(),
    isStaff: z.boolean(),
    roles: z.array(z.string()),
    createdAt: instant,
    url,
  })
  .meta({ id: 'Member' });

export function asMember(context: RenderContext, profile: Profile): z.input<typeof member> {
  const { forum, site } = context;
  return {
    ...asAuthor(context, profile),
    roles: site.roles.filter(({ id }) => profile.roleIds.includes(id)).map(({ name }) => name),
    bio: profile.bio,
    website: profile.website,
    isStaff: site.staffIds.has(profile.id),
    createdAt: profile.createdAt,
    url: publicUrl(forum, `/users/${profile.id}`),
  };
}

const roleIds = z.array(z.int()).optional().describe('Role ids, for those who manage categories.');

export const category = z
  .object({
    id: z.int(),
    name: z.string(),
    description: z.string(),
    parentId: z.int().nullable(),
    isHeading: z.boolean(),
    colour: z.string(),
    template: z.string(),
    isPublic: z.boolean().describe('False under a parent that is not.'),
    threadCount: z.int().describe('The counts take in the categories below it that you can read.'),
    postCount: z.int(),
    abilities: z.array(z.enum(ABILITIES)).describe('What you may do in it.'),
    read: roleIds,
    reply: roleIds,
    start: roleIds,
    moderatorIds: z.array(z.int()).describe('Its own, without those of the categories above it.'),
    url,
  })
  .meta({ id: 'Category' });

export function asCategory(
  { forum, viewer }: RenderContext,
  row: CountedCategory,
): z.input<typeof category> {
  return {
    ...row,
    abilities: ABILITIES.filter((ability) => viewer.categories[ability].includes(row.id)),
    ...(can(viewer, 'categories.manage') && holdersOf(row)),
    url: publicUrl(forum, categoryPath(row)),
  };
}

export const thread = z
  .object({
    id: z.int(),
    title: z.string(),
    categoryId: z.int().nullable().describe('Null for a private conversation.'),
    tags: z.array(z.string()),
    answerId: z.int().nullable().describe('The post that solves it.'),
    firstPostId: z.int().nullable(),
    pinned: z.boolean().describe('In its category, or everywhere.'),
    pinnedEverywhere: z.boolean(),
    locked: z.boolean(),
    slowMinutes: z.int().describe('How long each member waits between replies.'),
    state,
    starterId: z.int().nullable().describe('Null while they have no public post in it.'),
    participants: z
      .array(author)
      .describe('Who started it, then who posted lately. In a conversation, everyone.'),
    postCount: z.int(),
    likeCount: z.int().describe('Of all its posts.'),
    lastPostId: z.int().nullable(),
    lastPostAt: instant,
    url,
  })
  .meta({ id: 'Thread' });

export const threadWithPoll = thread
  .extend({ poll: poll.nullable() })
  .meta({ id: 'ThreadWithPoll' });

export function asThread(context: RenderContext, row: ThreadRow): z.input<typeof thread> {
  return {
    ...row,
    pinned: row.pinned || row.pinnedInCategory,
    pinnedEverywhere: row.pinned,
    tags: tagsOf(row),
    participants: row.participants.map((member) => asAuthor(context, member)),
    url: publicUrl(context.forum, threadPath(row)),
  };
}

export const attachment = z
  .object({
    id: z.int(),
    name: z.string(),
    type: z.string(),
    size: z.int(),
    width: z.int().nullable(),
    height: z.int().nullable(),
    contentUrl: z.url(),
  })
  .meta({ id: 'Attachment' });

export function asAttachment(
  { forum }: RenderContext,
  row: Attachment,
): z.input<typeof attachment> {
  return { ...row, contentUrl: publicUrl(forum, `${API_ROOT}/attachments/${row.id}/content`) };
}

export const post = z
  .object({
    id: z.int(),
    threadId: z.int(),
    author: author.nullable(),
    body: z.string().describe('Markdown.'),
    html: z.string(),
    attachments: z.array(attachment),
    likeCount: z.int(),
    reactions: z
      .array(z.object({ emoji: z.string(), count: z.int() }))
      .describe('Those that it has. Its likes are the red heart.'),
    isLiked: z.boolean(),
    isBookmarked: z.boolean(),
    replyToId: z.int().nullable().describe('The post that it replies to.'),
    poll: poll.nullable(),
    state,
    createdAt: instant,
    editedAt: instant.nullable(),
    version: z.string().describe('Send it back to change the post only if nobody else has.'),
    credit: z
      .object({ name: z.string().nullable(), url: z.string().nullable(), licence: z.string() })
      .nullable()
      .describe('For an imported post.'),
    url,
  })
  .meta({ id: 'Post' });

export function asPost(
  context: RenderContext,
  row: WithDetails<PostInThread>,
): z.input<typeof post> {
  return {
    ...row,
    attachments: row.attachments.map((file) => asAttachment(context, file)),
    author: row.author && asAuthor(context, row.author),
    state: row.removalId ? 'removed' : row.held ? 'held' : 'visible',
    poll: row.poll ? asPoll(row.poll, row.votes) : null,
    version: editVersionOf(row, row.thread),
    credit: row.licence ? { name: row.sourceName, url: row.sourceUrl, licence: row.licence } : null,
    url: publicUrl(context.forum, `/posts/${row.id}`),
  };
}
