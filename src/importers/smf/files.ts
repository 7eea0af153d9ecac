import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { normalized } from '../../content/text.js';
import type { SourceFile } from '../writer/files.js';
import { leaveOut } from '../writer/run.js';
import { attachment, avatar, ELSEWHERE } from '../boards/files.js';
import type { Board } from '../boards/software.js';
import { idsIn, type Fields } from '../boards/tables.js';
import { unescaped } from '../entities.js';

const [IN_AVATAR_FOLDER, THUMBNAIL] = [1, 3];

/** One path, or several by their ids: as JSON in 2.1, and PHP-serialised in 2.0. */
function folderOf({ config }: Board, id: number): string {
  const setting = config.get('attachmentUploadDir') ?? 'attachments';
  const listed = new RegExp(String.raw`(?:"${id}":|i:${id};s:\d+:)"([^"]*)"`).exec(setting)?.[1];
  return listed ?? (/^(\{|a:)/.test(setting) ? 'attachments' : setting);
}

function readerOf(board: Board, { text, number }: Fields): SourceFile['read'] {
  const [id, hash, name] = [
    number('id_attach'),
    basename(text('file_hash')),
    basename(text('filename')),
  ];
  if (number('attachment_type') === IN_AVATAR_FOLDER)
    return board.file(board.config.get('custom_avatar_dir') ?? 'custom_avatar', name);
  const folder = folderOf(board, number('id_folder', 1));
  if (hash) return board.file(folder, `${id}_${hash}.dat`, `${id}_${hash}`);
  // Before there were hashes, a file was named after a plain form of its own name.
  const plain = normalized(name, 'NFD')
    .replace(/\s/g, '_')
    .replace(/[^\w.-]/g, '');
  const md5 = createHash('md5').update(plain).digest('hex');
  return board.file(
    folder,
    `${id}_${plain.replaceAll('.', '_')}${md5}`,
    plain.replace(/\.+/g, '.'),
  );
}

export async function* smfAttachments(board: Board): AsyncGenerator<SourceFile> {
  const { key } = board;
  for await (const rows of board.pages('attachments', 'id_attach'))
    for (const row of rows) {
      const { text, number } = row;
      if (!number('id_msg') || number('attachment_type') === THUMBNAIL) continue;
      const [file, name] = [key('file', number('id_attach')), unescaped(text('filename'))];
      const thumbnail = number('id_thumb') ? [key('file', number('id_thumb'))] : [];
      if (!number('approved', 1)) leaveOut(board.run, 'attachments that were not approved');
      else
        yield {
          ...attachment(file, key('post', number('id_msg')), name, readerOf(board, row)),
          aliases: [file, ...thumbnail],
        };
    }
}

export async function* smfAvatars(board: Board): AsyncGenerator<SourceFile> {
  const gallery = board.config.get('avatar_directory') ?? 'avatars';
  for await (const members of board.pages('members', 'id_member')) {
    const uploads = await board.related('attachments', 'id_member', idsIn(members, 'id_member'));
    for (const { text, number } of members) {
      const [id, chosen] = [number('id_member'), unescaped(text('avatar'))];
      const upload = uploads(id).find((each) => !each.number('id_msg'));
      if (chosen)
        yield avatar(board, id, chosen.includes('://') ? ELSEWHERE : board.file(gallery, chosen));
      else if (upload) yield avatar(board, id, readerOf(board, upload));
    }
  }
}
