// What link previews and search engines are told of a page of a thread, in the terms of schema.org.

import { openingOf, plainText } from '../content/html-to-text.js';
import { withoutSpoilers } from '../content/spoilers.js';
import { publicUrl, type Forum } from '../models/forum.js';
import type { Post } from '../models/posts/details.js';
import type { Thread } from '../models/threads/summary.js';
import { tagsOf } from '../models/threads/tags.js';
import type { Context } from './context.js';
import { threadPath } from './paths.js';

const SUMMARY_LENGTH = 200;

interface Shown {
  question: Post;
  answer?: Post;
  posts: Post[];
}

const counter = (action: string, userInteractionCount: number) => ({
  '@type': 'InteractionCounter',
  interactionType: `https://schema.org/${action}`,
  userInteractionCount,
});

function imagesIn({ config }: Forum, { html }: Post): string[] {
  if (!html.includes('<img ')) return [];
  return [...withoutSpoilers(html).matchAll(/<img src="(\/[^"]*)"/g)].map(
    ([, path = '']) => config.origin + path,
  );
}

/** A post that stands on another page is only begun, since that page has all of it. */
function describe({ forum, viewer }: Context, post: Post, isOnPage: boolean) {
  const { author, html } = post;
  const image = imagesIn(forum, post);
  return {
    url: publicUrl(forum, `/posts/${post.id}`),
    text: isOnPage ? plainText(withoutSpoilers(html)) : openingOf(html, SUMMARY_LENGTH),
    image: image.length > 0 ? image : undefined,
    author: {
      '@type': 'Person',
      name: author?.displayName ?? viewer.t('Former member'),
      url: author ? publicUrl(forum, `/users/${author.id}`) : undefined,
    },
    // JSON.stringify is slower with a Date.
    datePublished: post.createdAt.toISOString(),
    dateModified: post.editedAt?.toISOString(),
  };
}

function structuredDataOf(
  context: Context,
  thread: Thread,
  { question, answer, posts }: Shown,
): object {
  const about = (post: Post) => describe(context, post, posts.includes(post));
  // A reply that has come to stand first is not credited with the title.
  const isOpening = question.authorId === thread.authorId;
  const opening = {
    keywords: tagsOf(thread),
    ...(isOpening && about(question)),
    url: publicUrl(context.forum, threadPath(thread)),
  };
  const replies = posts.filter((post) => (post !== question || !isOpening) && post !== answer);
  if (answer) {
    const asAnswer = (post: Post) => ({
      '@type': 'Answer',
      ...about(post),
      upvoteCount: post.likeCount,
    });
    const mainEntity = {
      '@type': 'Question',
      name: thread.title,
      ...opening,
      upvoteCount: question.likeCount,
      answerCount: thread.postCount - 1,
      acceptedAnswer: asAnswer(answer),
      suggestedAnswer: replies.map(asAnswer),
    };
    return { '@type': 'QAPage', mainEntity };
  }
  const likes = ({ likeCount }: Post) => (likeCount ? counter('LikeAction', likeCount) : undefined);
  return {
    '@type': 'DiscussionForumPosting',
    headline: thread.title,
    ...opening,
    interactionStatistic: likes(question),
    commentCount: thread.postCount - 1,
    comment: replies.map((post) => ({
      '@type': 'Comment',
      ...about(post),
      interactionStatistic: likes(post),
    })),
  };
}

/** For a guest, whose posts are all public. */
export function aboutThread(
  context: Context,
  thread: Thread,
  shown: Shown,
): { summary: string; image?: string; structuredData: object } {
  const [first = shown.question] = shown.posts;
  return {
    summary: openingOf(first.html, SUMMARY_LENGTH),
    image: imagesIn(context.forum, first)[0],
    structuredData: {
      '@context': 'https://schema.org',
      ...structuredDataOf(context, thread, shown),
    },
  };
}
