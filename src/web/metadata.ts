import { isPublic } from '../access/policies.js';
import { openingOf } from '../content/markdown.js';
import { publicUrl, type Forum } from '../models/core/forum.js';
import type { Post } from '../models/posts/reading.js';
import type { Thread } from '../models/threads/summary.js';
import { tagsOf } from '../models/threads/tags.js';
import { threadPath } from './paths.js';

const SUMMARY_LENGTH = 200;

/** What link previews and search engines are told of a page of a thread. */
export function aboutThread(
  forum: Forum,
  thread: Thread,
  posts: Post[],
): { summary?: string; structuredData?: object } {
  const post = posts.find(isPublic);
  if (!post || thread.categoryId === null) return {};
  const summary = openingOf(post.html, SUMMARY_LENGTH);
  if (post.id !== thread.firstPostId) return { summary };
  const { author } = post;
  const structuredData = {
    '@context': 'https://schema.org',
    '@type': 'DiscussionForumPosting',
    url: publicUrl(forum, threadPath(thread)),
    headline: thread.title,
    text: summary,
    author: author && {
      '@type': 'Person',
      name: author.displayName,
      url: publicUrl(forum, `/users/${author.id}`),
    },
    datePublished: post.createdAt,
    dateModified: post.editedAt ?? undefined,
    keywords: tagsOf(thread),
    commentCount: thread.postCount - 1,
  };
  return { summary, structuredData };
}
