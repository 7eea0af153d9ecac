import { basename, dirname } from 'node:path';
import type { SourceFile } from '../writer/files.js';
import { leaveOut } from '../writer/run.js';
import { attachment, avatar, ELSEWHERE } from '../boards/files.js';
import type { Board } from '../boards/software.js';

export async function* mybbAttachments({
  run,
  pages,
  key,
  file,
  config,
}: Board): AsyncGenerator<SourceFile> {
  for await (const rows of pages('attachments', 'aid'))
    for (const { text, number, flag } of rows) {
      const read = file(config.get('uploadspath') ?? 'uploads', text('attachname'));
      if (!flag('visible')) leaveOut(run, 'attachments that were not approved');
      else
        yield attachment(
          key('file', number('aid')),
          key('post', number('pid')),
          text('filename'),
          read,
        );
    }
}

export async function* mybbAvatars(board: Board): AsyncGenerator<SourceFile> {
  for await (const users of board.pages('users', 'uid'))
    for (const { text, number } of users) {
      const path = text('avatar').replace(/\?.*/s, '');
      const read = /^(https?:)?\/\//i.test(path)
        ? ELSEWHERE
        : board.file(dirname(path), basename(path));
      if (path) yield avatar(board, number('uid'), read);
    }
}
