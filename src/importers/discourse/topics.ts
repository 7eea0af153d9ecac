import { withEmoji } from '../../content/emoji.js';
import { leaveOut } from '../../models/imports/run.js';
import type { SourceThread } from '../../models/imports/threads.js';
import type { Board, Person, Places, Rules } from '../boards/software.js';
import { groupedBy, idsIn, type Fields } from '../boards/tables.js';
import { isStaff, unlistedIn } from './access.js';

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

/** Returns how to read the topics that have some ids. */
export async function topicReader(
  board: Board,
  places: Places,
  { forums }: Rules,
): Promise<(ids: number[]) => Promise<Map<number, Topic>>> {
  const { key, config } = board;
  const tagNames = await publicTags(board);
  const adminIds = idsIn((await board.related('users', 'admin', ['t']))('t'), 'id').filter(
    (id) => id > 0,
  );
  const whispering = (config.get('whispers_allowed_groups') ?? '')
    .split('|')
    .filter(Boolean)
    .map(Number);
  const mayWhisper = (person: Person) =>
    isStaff(person) || whispering.some((id) => person.groupIds.includes(id));
  const keysOf = (ids: number[]) =>
    [...new Set(ids)].sort((a, b) => a - b).map((id) => key('user', id));

  return async (ids) => {
    const of = (table: string) => board.related(table, 'topic_id', ids);
    const [tags, fields] = [await of('topic_tags'), await of('topic_custom_fields')];
    const [users, groups] = [await of('topic_allowed_users'), await of('topic_allowed_groups')];
    const members = await board.related(
      'group_users',
      'group_id',
      idsIn(ids.flatMap(groups), 'group_id'),
    );
    const topics = new Map<number, Topic>();
    for (const { text, number, flag, optionalTime } of ids.flatMap(
      await board.related('topics', 'id', ids),
    )) {
      const [id, categoryId, title] = [
        number('id'),
        number('category_id'),
        withEmoji(text('title')),
      ];
      const isMessage = text('archetype') === 'private_message';
      const readerIds = idsIn(
        [...users(id), ...idsIn(groups(id), 'group_id').flatMap(members)],
        'user_id',
      );
      const place = isMessage
        ? keysOf(readerIds)
        : await places.of(flag('visible') ? categoryId : unlistedIn(categoryId));
      const forum = forums.find((each) => each.id === categoryId);
      const whisperers = () =>
        isMessage
          ? [...adminIds, ...places.membersWho(mayWhisper)].filter((userId) =>
              readerIds.includes(userId),
            )
          : [
              ...adminIds,
              ...places.membersWho(
                (person) => mayWhisper(person) && forum?.allows(person, 'read') === true,
              ),
            ];
      const isPinned =
        text('pinned_at') !== '' &&
        (optionalTime('pinned_until') ?? Infinity) > board.run.forum.now();
      topics.set(id, {
        isDeleted: text('deleted_at') !== '',
        answerId:
          fields(id)
            .find((each) => each.text('name') === 'accepted_answer_post_id')
            ?.number('value') ?? 0,
        thread:
          place === undefined
            ? undefined
            : {
                key: key('topic', id),
                title,
                tags: isMessage
                  ? []
                  : idsIn(tags(id), 'tag_id').flatMap((tagId) => tagNames.get(tagId) ?? []),
                pinned: isPinned && !isMessage,
                locked: !isMessage && (flag('closed') || flag('archived')),
                place,
              },
        whispers: () => ({
          key: key('whispers', id),
          title: `Whispers: ${title}`,
          place: keysOf(whisperers()),
        }),
      });
    }
    return topics;
  };
}
