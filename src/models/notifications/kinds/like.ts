import { say } from '../../../base/message.js';
import { wantsToHear } from '../../following/watching.js';
import { likedBy } from '../../likes.js';
import { latestLikers } from '../../posts/likers.js';
import type { Kind } from './kind.js';

/** All the likes of a post share one notification. */
export const like: Kind = {
  headline: '{name} liked your post',
  headlineFor: ({ likeCount }) =>
    likeCount > 1 &&
    say('{name} and {count, plural, one {# other} other {# others}} liked your post', {
      count: likeCount - 1,
    }),
  async actorsOf(db, notifications) {
    const posts = notifications.map(({ post }) => post);
    const likers = await latestLikers(db, posts);
    return posts.map(({ id }) => likers.get(id)?.[0]);
  },
  shownWhile: { likeCount: { gt: 0 } },
  mail: 'never',
  toAuthor: {
    post: (event) =>
      event.type === 'post.liked' && {
        id: event.postId,
        ...likedBy(event.actorId ?? 0),
        // Liking twice, with an Unlike between, is no news.
        notifications: { none: { kind: 'like', actorId: event.actorId } },
      },
    isFor: async (author, about, tx) =>
      author.notifyOfLikes && (await wantsToHear(tx, author.id, about)),
  },
};
