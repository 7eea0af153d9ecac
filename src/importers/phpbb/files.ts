import { readFile, stat } from 'node:fs/promises';
import { basename, extname, isAbsolute, join, relative } from 'node:path';
import { MEGABYTE } from '../../base/bytes.js';
import type { SourceFile } from '../../models/imports/files.js';
import type { Key } from '../../models/imports/ledger.js';
import { leaveOut } from '../../models/imports/run.js';
import { type Board, pagesOf, related, userKey } from './board.js';
import { unescaped } from './markup.js';
import { copiesOf, deliveriesOf } from './messages.js';

const LARGEST = 100 * MEGABYTE;

/** The database names the file, and must not be able to name one outside the board's folder. */
function reader({ files, config }: Board, setting: string, name: string): SourceFile['read'] {
  return async () => {
    if (!files) return 'files, since --files was not given';
    const path = join(files, config.get(setting) ?? '', name);
    const within = relative(files, path);
    const info =
      within.startsWith('..') || isAbsolute(within)
        ? undefined
        : await stat(path).catch(() => undefined);
    if (!info?.isFile()) return 'files that are not in the folder';
    return info.size > LARGEST ? 'files of more than 100 MB' : readFile(path);
  };
}

export async function* phpbbAttachments(board: Board): AsyncGenerator<SourceFile> {
  for await (const attachments of pagesOf(board, 'attachments', 'attach_id')) {
    const ids = attachments
      .filter(({ number }) => number('in_message'))
      .map(({ number }) => number('post_msg_id'));
    const messagesOf = await related(board, 'SELECT * FROM {privmsgs} WHERE', 'msg_id', ids);
    const deliveries = await deliveriesOf(board, ids);
    for (const { text, number } of attachments) {
      const id = number('post_msg_id');
      const owners: Key[] = number('in_message')
        ? messagesOf(id).flatMap((message) =>
            copiesOf(message, deliveries(id)).map(({ key }) => key),
          )
        : [['phpbb:post', String(id)]];
      board.advance();
      if (number('is_orphan') || owners.length === 0)
        leaveOut(board.run, 'attachments that were never posted');
      else
        yield* owners.map((owner): SourceFile => ({
          key: ['phpbb:attachment', `${text('attach_id')}/${owner[1]}`],
          owner,
          name: unescaped(text('real_filename')),
          read: reader(board, 'upload_path', basename(text('physical_filename'))),
        }));
    }
  }
}

export async function* phpbbAvatars(board: Board): AsyncGenerator<SourceFile> {
  for (const { text, number } of await board.all(
    `SELECT user_id, user_avatar, user_avatar_type FROM {users} WHERE user_avatar <> '' AND user_type <> 2`,
  )) {
    const [name, type] = [unescaped(text('user_avatar')), text('user_avatar_type')];
    // An upload is known as `ID_TIME.png`, with a `g` before a group's, and stored as `SALT_ID.png`.
    const stored = `${board.config.get('avatar_salt') ?? ''}_${name.replace(/[_.].*/s, '')}${extname(name)}`;
    const read = /^1$|upload$/.test(type)
      ? reader(board, 'avatar_path', basename(stored))
      : /^3$|local$/.test(type) && reader(board, 'avatar_gallery_path', name);
    if (read)
      yield {
        key: ['phpbb:avatar', text('user_id')],
        owner: userKey(number('user_id')),
        name,
        read,
      };
    else leaveOut(board.run, 'avatars on other sites');
  }
}
