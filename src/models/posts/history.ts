import { diffWordsWithSpace, type ChangeObject } from 'diff';
import { canModeratePost, canSeeHistory } from '../../access/policies.js';
import type { Author, Viewer } from '../../access/viewer.js';
import { forbidden } from '../../base/refusal.js';
import { mapPaced } from '../../base/event-loop.js';
import type { Forum } from '../forum.js';
import { paged, type Paged } from '../paging/pages.js';
import { AUTHOR } from '../members/lookup.js';
import { hasRemovedPoll, pollAsText, pollsOf } from '../polls/reading.js';
import { findPost, type PostInThread } from './reading.js';

type Change = Omit<ChangeObject<string>, 'count'>;

export interface Edit {
  editor: Author | null;
  editedAt: Date;
  changes: Change[];
}

/** Past this many changed words a diff is slow to make and no help to read. */
const MOST_CHANGES = 300;
/** Few changes can still be slow to place, in a text that repeats itself. */
const LONGEST_MS = 150;

function compare(before: string, after: string): Change[] {
  return (
    diffWordsWithSpace(before, after, { maxEditLength: MOST_CHANGES, timeout: LONGEST_MS }) ?? [
      { value: `${before}\n`, added: false, removed: true },
      { value: after, added: true, removed: false },
    ]
  );
}

/** A post's edits, newest first. */
export async function historyOf(
  forum: Forum,
  viewer: Viewer,
  postId: number,
  page: number,
): Promise<{ post: PostInThread; edits: Paged<Edit>; mayRestorePoll: boolean }> {
  const { revision } = forum.db.read;
  const post = await findPost(forum.db.read, viewer, postId);
  if (!canSeeHistory(viewer, post.thread, post)) throw forbidden();
  const edits = await paged(await revision.count({ where: { postId } }), page, async (window) => {
    const revisions = await revision.findMany({
      where: { postId },
      orderBy: { id: 'desc' },
      include: { editor: AUTHOR },
      ...window,
    });
    const later = await revision.findFirst({
      where: { postId, id: { gt: revisions[0]?.id } },
      orderBy: { id: 'asc' },
    });
    const current = {
      body: post.body + pollAsText((await pollsOf(forum.db.read, [postId])).get(postId)),
    };
    return mapPaced([...revisions.entries()], ([index, { editor, editedAt, body }]) => ({
      editor,
      editedAt,
      changes: compare(body, (revisions[index - 1] ?? later ?? current).body),
    }));
  });
  const mayRestorePoll =
    canModeratePost(viewer, post.thread, post) && (await hasRemovedPoll(forum.db.read, postId));
  return { post, edits, mayRestorePoll };
}
