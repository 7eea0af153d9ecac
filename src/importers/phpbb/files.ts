import { basename, extname } from 'node:path';
import type { SourceFile } from '../writer/files.js';
import { leaveOut } from '../writer/run.js';
import { attachment, avatar, ELSEWHERE } from '../boards/files.js';
import { copiesOf } from '../boards/messages.js';
import type { Board } from '../boards/software.js';
import { idsIn } from '../boards/tables.js';
import { unescaped } from '../entities.js';
import { nameOf } from './markdown.js';
import { envelopeOf } from './messages.js';

export async function* phpbbAttachments(board: Board): AsyncGenerator<SourceFile> {
  const { key, file, config } = board;
  for await (const rows of board.pages('attachments', 'attach_id')) {
    const ids = idsIn(
      rows.filter(({ flag }) => flag('in_message')),
      'post_msg_id',
    );
    const messages = await board.related('privmsgs', 'msg_id', ids);
    const deliveries = await board.related('privmsgs_to', 'msg_id', ids);
    for (const row of rows) {
      const { text, number, flag } = row;
      const id = number('post_msg_id');
      const owners = flag('in_message')
        ? messages(id).flatMap((message) => copiesOf(board, envelopeOf(message, deliveries(id))))
        : [{ key: key('post', id) }];
      const read = file(config.get('upload_path') ?? '', basename(text('physical_filename')));
      if (flag('is_orphan') || owners.length === 0)
        leaveOut(board.run, 'attachments that were never posted, or whose message is gone');
      else
        yield* owners.map((owner) =>
          attachment(key('file', number('attach_id')), owner.key, nameOf(row), read),
        );
    }
  }
}

export async function* phpbbAvatars(board: Board): AsyncGenerator<SourceFile> {
  const { file, config } = board;
  for await (const users of board.pages('users', 'user_id'))
    for (const { text, number } of users) {
      const [name, type] = [unescaped(text('user_avatar')), text('user_avatar_type')];
      if (!name) continue;
      // An upload is known as `ID_TIME.png`, with a `g` before a group's, and stored as `SALT_ID.png`.
      const stored = `${config.get('avatar_salt') ?? ''}_${name.replace(/[_.].*/s, '')}${extname(name)}`;
      const read = /^1$|upload$/.test(type)
        ? file(config.get('avatar_path') ?? '', basename(stored))
        : /^3$|local$/.test(type) && file(config.get('avatar_gallery_path') ?? '', name);
      yield avatar(board, number('user_id'), read || ELSEWHERE);
    }
}
