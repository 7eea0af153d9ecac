import type { Viewer } from '../../access/viewer.js';
import { after, HOUR } from '../../base/time.js';
import type { Prisma } from '../../db/database.js';
import { attach, storeUpload } from '../../models/attachments/storing.js';
import type { Forum } from '../../models/forum.js';
import type { Key } from '../writer/ledger.js';
import { writePosts } from '../writer/posts.js';
import type { Run } from '../writer/run.js';
import type { SourceThread } from '../writer/threads.js';
import { findAccount } from '../../models/members/lookup.js';
import { viewerFor } from '../../models/members/viewers.js';
import { addPoll } from '../../models/polls/storing.js';
import { vote } from '../../models/polls/voting.js';
import { setLike } from '../../models/posts/likes.js';
import { reindexPosts } from '../../models/search-index/entries.js';
import { currentSite } from '../../models/site/site.js';
import type { DemoThread, Extras, Person } from './community.js';
import { drawing } from './drawings.js';

async function viewerOf(forum: Forum, name: Person): Promise<Viewer> {
  return viewerFor(
    await currentSite(forum),
    await findAccount(forum.db.read, { email: `${name}@example.org` }),
    '',
  );
}

/** What an import does not bring is done as the members would do it. */
async function addExtras(
  forum: Forum,
  post: Prisma.PostModel,
  { likedBy = [], poll }: Extras,
): Promise<void> {
  for (const name of likedBy) await setLike(forum, await viewerOf(forum, name), post.id, true);
  if (!poll) return;
  const input = { question: poll.question, options: Object.keys(poll.votes) };
  await forum.db.write((tx) => addPoll(forum, tx, post.id, input));
  for (const { id, text } of await forum.db.read.pollOption.findMany({
    where: { postId: post.id },
  }))
    for (const name of poll.votes[text] ?? [])
      await vote(forum, await viewerOf(forum, name), post.threadId, {
        optionIds: [id],
        postId: post.id,
      });
}

export async function seedThread(
  run: Run,
  { title, category, hoursAgo, pinned, tags, posts }: DemoThread,
): Promise<void> {
  const { forum } = run;
  const thread: SourceThread = {
    key: ['demo:thread', title],
    title,
    place: category,
    pinned,
    tags,
  };
  const keyOf = (number: number): Key => ['demo:post', `${title}/${number - 1}`];
  for (const [index, [name, text, extras = {}]] of posts.entries()) {
    const { picture, replyTo, isAnswer } = extras;
    const viewer = await viewerOf(forum, name);
    const fileIds = picture
      ? [await storeUpload(forum, viewer, picture, await drawing(picture))]
      : [];
    await writePosts(run, [
      {
        key: keyOf(index + 1),
        body: text.replace('PICTURE', `/attachments/${fileIds.join()}`),
        createdAt: after(forum.now(), (-hoursAgo + index * 1.3) * HOUR),
        author: { key: ['demo:member', name] },
        isAnswer,
        thread,
        replyTo: replyTo ? keyOf(replyTo) : undefined,
      },
    ]);
    const post = await forum.db.read.post.findFirstOrThrow({ orderBy: { id: 'desc' } });
    await addExtras(forum, post, extras);
    await forum.db.write(async (tx) => {
      await attach(tx, viewer, post.id, { listedIds: fileIds, shownIds: [] });
      await reindexPosts(tx, { id: post.id });
    });
  }
}
