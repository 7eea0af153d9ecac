import type { SourceFile } from '../writer/files.js';
import { attachment, avatar } from '../boards/files.js';
import type { Board } from '../boards/software.js';
import { idsIn, type Fields } from '../boards/tables.js';
import { UPLOAD_PATH } from './backup.js';
import { uploadsIn } from './markdown.js';

const readerOf = ({ file }: Board, { text }: Fields): SourceFile['read'] =>
  file('public/uploads/default', UPLOAD_PATH.exec(text('url'))?.[0] ?? '');

/** An upload belongs to no post, so each post that shows it gets a copy, which is seen with that post. */
export async function* discourseAttachments(board: Board): AsyncGenerator<SourceFile> {
  const { key } = board;
  for await (const posts of board.pages('posts', 'topic_id', 'post_number')) {
    const uploads = await board.related(
      'uploads',
      'sha1',
      posts.flatMap(({ text }) => uploadsIn(text('raw'))),
    );
    for (const { text, number } of posts)
      for (const sha1 of uploadsIn(text('raw'))) {
        const [upload] = uploads(sha1);
        // A secure upload is seen only with the post that guards it, wherever its address was pasted.
        const guardId = upload?.flag('secure') && upload.number('access_control_post_id');
        if (!upload || (guardId && guardId !== number('id'))) continue;
        yield attachment(
          key('file', sha1),
          key('post', number('id')),
          upload.text('original_filename'),
          readerOf(board, upload),
        );
      }
  }
}

export async function* discourseAvatars(board: Board): AsyncGenerator<SourceFile> {
  for await (const users of board.pages('users', 'id')) {
    const uploads = await board.related('uploads', 'id', idsIn(users, 'uploaded_avatar_id'));
    for (const { number } of users) {
      const [upload] = uploads(number('uploaded_avatar_id'));
      if (upload && number('id') > 0) yield avatar(board, number('id'), readerOf(board, upload));
    }
  }
}
