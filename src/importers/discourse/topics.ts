import { withEmoji } from '../../content/emoji.js';
import { leaveOut } from '../writer/run.js';
import type { SourceThread } from '../writer/threads.js';
import type { Board, Person, Places, Rules } from '../boards/software.js';
import { groupedBy, idsIn, type Fields } from '../boards/tables.js';
import { STAFF, unlistedIn } from './access.js';

const EVERYONE = 0;

export interface Topic {
  isDeleted: boolean;
  answerId: number;
  /** Nothing if its category has been deleted here. */
  thread?: SourceThread;
  /** Its whispers are a conversation of those who could read them. */
  whispers: () => SourceThread;
}

/** A group of tags can be hidden from all but some groups. */
async function publicTags(board: Board): Promise<Map<number, string>> {
  const groups = groupedBy(await board.all('tag_group_memberships'), 'tag_id');
  const permissions = groupedBy(await board.all('tag_group_permissions'), 'tag_group_id');
  const isPublic = ({ number }: Fields) => {
    const given = idsIn(groups(number('id')), 'tag_group_id').flatMap(permissions);
    return given.length === 0 || idsIn(given, 'group_id').includes(EVERYONE);
  };
  const tags = await board.all('tags');
  leaveOut(
    board.run,
    'tags that only some groups could see',
    tags.filter((tag) => !isPublic(tag)).length,
  );
  return new Map(tags.filter(isPublic).map(({ text, number }) => [number('id'), text('name')]));
}

/** Returns how to find those who may read whispers, among the people who pass a test. */
async function whisperersIn(
  { related, config }: Board,
  places: Places,
): Promise<(test: (person: Person) => boolean) => number[]> {
  const admins = (await related('users', 'admin', ['t']))('t');
  const adminIds = idsIn(admins, 'id').filter((id) => id > 0);
  // Before there was this setting, whispers were for all staff.
  const groupIds = config
    .get('whispers_allowed_groups')
    ?.split('|')
    .filter(Boolean)
    .map(Number) ?? [STAFF];
  const mayWhisper = (person: Person) => groupIds.some((id) => person.groupIds.includes(id));
  return (test) => [
    ...adminIds,
    ...places.membersWho((person) => mayWhisper(person) && test(person)),
  ];
}

/** Returns how to find who is in each of these messages, by name or through a group. */
async function participantsOf(
  { related }: Board,
  ids: number[],
): Promise<(id: number) => number[]> {
  const users = await related('topic_allowed_users', 'topic_id', ids);
  const groups = await related('topic_allowed_groups', 'topic_id', ids);
  const members = await related('group_users', 'group_id', idsIn(ids.flatMap(groups), 'group_id'));
  return (id) =>
    idsIn([...users(id), ...idsIn(groups(id), 'group_id').flatMap(members)], 'user_id');
}

/** Returns how to read the topics that have some ids. */
export async function topicReader(
  board: Board,
  places: Places,
  { forums }: Rules,
): Promise<(ids: number[]) => Promise<Map<number, Topic>>> {
  const { key, related } = board;
  const tagNames = await publicTags(board);
  const whisperers = await whisperersIn(board, places);
  const now = board.run.forum.now();
  const keysOf = (userIds: number[]) => [...new Set(userIds)].map((id) => key('user', id));
  const named = ({ text, number }: Fields) => ({
    key: key('topic', number('id')),
    title: withEmoji(text('title')),
  });

  async function threadOf(topic: Fields, tagIds: number[]): Promise<SourceThread | undefined> {
    const { text, number, flag, optionalTime } = topic;
    const categoryId = number('category_id');
    const place = await places.of(flag('visible') ? categoryId : unlistedIn(categoryId));
    if (!place) return undefined;
    return {
      ...named(topic),
      tags: tagIds.flatMap((id) => tagNames.get(id) ?? []),
      pinned: text('pinned_at') !== '' && (optionalTime('pinned_until') ?? Infinity) > now,
      locked: flag('closed') || flag('archived'),
      place,
    };
  }

  function whispersOf(topic: Fields, participantIds?: number[]): SourceThread {
    const forum = forums.find(({ id }) => id === topic.number('category_id'));
    const readerIds = participantIds
      ? whisperers(() => true).filter((id) => participantIds.includes(id))
      : whisperers((person) => forum?.allows(person, 'read') === true);
    return {
      key: key('whispers', topic.number('id')),
      title: `Whispers: ${named(topic).title}`,
      place: keysOf(readerIds),
    };
  }

  return async (ids) => {
    const rows = await related('topics', 'id', ids);
    const tags = await related('topic_tags', 'topic_id', ids);
    const fields = await related('topic_custom_fields', 'topic_id', ids);
    const participants = await participantsOf(board, ids);
    const topics = new Map<number, Topic>();
    for (const topic of ids.flatMap(rows)) {
      const id = topic.number('id');
      const participantIds =
        topic.text('archetype') === 'private_message' ? participants(id) : undefined;
      const answer = fields(id).find(({ text }) => text('name') === 'accepted_answer_post_id');
      topics.set(id, {
        isDeleted: topic.text('deleted_at') !== '',
        answerId: answer?.number('value') ?? 0,
        thread: participantIds
          ? { ...named(topic), place: keysOf(participantIds) }
          : await threadOf(topic, idsIn(tags(id), 'tag_id')),
        whispers: () => whispersOf(topic, participantIds),
      });
    }
    return topics;
  };
}
