import { digest } from '../../base/digest.js';
import { DAY } from '../../base/time.js';
import type { SourcePoll } from '../writer/polls.js';
import type { SourcePost } from '../writer/posts.js';
import { leaveOut } from '../writer/run.js';
import { postsOf, type BoardMessage } from '../boards/messages.js';
import { authorOf, EVERYWHERE, NO_PLACE, withSubject } from '../boards/posts.js';
import type { Board, Places } from '../boards/software.js';
import { groupedBy, idsIn, type Fields } from '../boards/tables.js';
import { ALL_FORUMS } from './access.js';
import { mybbMarkdown, mybbWords, withEntities } from './markdown.js';

const [SHOWN, DELETED, DRAFT] = [1, -1, -2];
const [DRAFTS_FOLDER, TRASH] = [3, 4];
/** How far apart the rows of one message may be. */
const GATHERED_AT_ONCE = 1000;
const POLL_SEPARATOR = '||~|~||';

async function pollOf(board: Board, id: number): Promise<SourcePoll | undefined> {
  const [poll] = (await board.related('polls', 'pid', [id]))(id);
  if (!poll) return undefined;
  const { text, number, flag, time } = poll;
  const votes = groupedBy((await board.related('pollvotes', 'pid', [id]))(id), 'voteoption');
  const counts = text('votes').split(POLL_SEPARATOR);
  const end = new Date(time('dateline').getTime() + Math.min(number('timeout'), 36_500) * DAY);
  return {
    question: withEntities(text('question')),
    maxChoices: flag('multiple') ? number('maxoptions') || Infinity : 1,
    closesAt: flag('closed')
      ? new Date(Math.min(end.getTime(), board.run.forum.now().getTime()))
      : number('timeout')
        ? end
        : undefined,
    options: text('options')
      .split(POLL_SEPARATOR)
      .map((option, at) => ({
        text: mybbWords(option),
        votes: Number(counts[at]) || 0,
        voters: idsIn(votes(at + 1), 'uid').map((uid) => board.key('user', uid)),
      })),
  };
}

/** Deleting a thread marks only its first post. */
function hiddenOf(states: number[], isFirst: boolean): SourcePost['hidden'] {
  const [own, ofThread] = states;
  if (ofThread === DELETED && (isFirst || own === SHOWN)) return 'removedWithThread';
  if (states.includes(DELETED)) return 'removed';
  return states.every((state) => state === SHOWN) ? undefined : 'held';
}

export async function* mybbPosts(board: Board, places: Places): AsyncGenerator<SourcePost> {
  const prefixes = groupedBy(await board.all('threadprefixes'), 'pid');
  for await (const posts of board.pages('posts', 'tid', 'pid')) {
    const threads = await board.related('threads', 'tid', idsIn(posts, 'tid'));
    const files = await board.related('attachments', 'pid', idsIn(posts, 'pid'));
    for (const post of posts) {
      const { text, number, time, optionalTime } = post;
      const [thread] = threads(number('tid'));
      const states = [number('visible'), thread?.number('visible') ?? SHOWN];
      const place = thread && (await places.of(thread.number('fid')));
      if (!thread || !place || states.includes(DRAFT)) {
        leaveOut(board.run, place ? 'drafts' : NO_PLACE);
        continue;
      }
      const [id, title] = [number('pid'), withEntities(thread.text('subject'))];
      const isFirst = id === thread.number('firstpost');
      const pollId = isFirst && thread.number('poll');
      yield {
        key: board.key('post', id),
        body: withSubject(withEntities(text('subject')), title, mybbMarkdown(post, files(id))),
        createdAt: time('dateline'),
        editedAt: optionalTime('edittime'),
        author: authorOf(board, number('uid'), withEntities(text('username')), time('dateline')),
        hidden: hiddenOf(states, isFirst),
        poll: pollId ? await pollOf(board, pollId) : undefined,
        thread: {
          key: board.key('topic', number('tid')),
          title,
          tags: prefixes(thread.number('prefix')).map((prefix) => prefix.text('prefix')),
          pinned: thread.flag('sticky'),
          locked: thread.flag('closed'),
          place,
        },
      };
    }
  }
}

/** They are no threads in MyBB, and are shown only between two dates. */
export async function* mybbAnnouncements(board: Board, places: Places): AsyncGenerator<SourcePost> {
  const now = board.run.forum.now();
  for (const row of await board.all('announcements')) {
    const { text, number, time, optionalTime } = row;
    const place = await places.of(number('fid') === ALL_FORUMS ? EVERYWHERE : number('fid'));
    const isShown = time('startdate') <= now && (optionalTime('enddate') ?? now) >= now;
    const key = board.key('announcement-topic', number('aid'));
    if (!place) leaveOut(board.run, NO_PLACE);
    else
      yield {
        key: board.key('post', `announcement-${number('aid')}`),
        body: mybbMarkdown(row),
        createdAt: time('startdate') < now ? time('startdate') : now,
        author: { key: board.key('user', number('uid')) },
        hidden: isShown ? undefined : 'removed',
        thread: { key, title: withEntities(text('subject')), pinned: isShown, locked: true, place },
      };
  }
}

/** From PHP's `a:1:{s:2:"to";a:1:{i:0;s:1:"6";}}`. */
function recipientsOf({ text }: Fields, kind: 'to' | 'bcc'): number[] {
  const list =
    new RegExp(String.raw`"${kind}";a:\d+:\{([^}]*)`).exec(text('recipients'))?.[1] ?? '';
  return [...list.matchAll(/i:\d+;(?:i:|s:\d+:")(\d+)/g)].map(([, id]) => Number(id));
}

function messageOf(row: Fields): BoardMessage {
  const { text, number, time } = row;
  const [to, bcc] = [recipientsOf(row, 'to'), recipientsOf(row, 'bcc')];
  if (to.length + bcc.length === 0) to.push(number('toid') || number('uid'));
  return {
    id: digest([...['fromid', 'dateline', 'subject', 'message'].map(text), to, bcc].join('\n')),
    authorId: number('fromid'),
    to,
    bcc,
    holders: [],
    subject: withEntities(text('subject')),
    body: mybbMarkdown(row),
    createdAt: time('dateline'),
  };
}

/** Each holder has a row of their own, and the rows of one message are written together. */
export async function* mybbMessages(board: Board): AsyncGenerator<SourcePost> {
  const gathering = new Map<BoardMessage['id'], BoardMessage>();
  for await (const rows of board.pages('privatemessages', 'pmid')) {
    for (const row of rows) {
      if (row.number('folder') === DRAFTS_FOLDER) {
        leaveOut(board.run, 'drafts');
        continue;
      }
      const own = messageOf(row);
      const message = gathering.get(own.id) ?? own;
      gathering.set(own.id, message);
      if (row.number('folder') !== TRASH) message.holders.push(row.number('uid'));
    }
    for (const message of [...gathering.values()].slice(0, -GATHERED_AT_ONCE)) {
      gathering.delete(message.id);
      yield* postsOf(board, message);
    }
  }
  for (const message of gathering.values()) yield* postsOf(board, message);
}
