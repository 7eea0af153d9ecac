import { statSync } from 'node:fs';
import { nameSettingInError } from '../../base/setting-errors.js';
import type { Forum } from '../../models/core/forum.js';
import { writeAttachments, writeIcons } from '../../models/imports/files.js';
import { writeMembers } from '../../models/imports/members.js';
import { writePosts } from '../../models/imports/posts.js';
import { writeRedirects } from '../../models/imports/redirects.js';
import { beginRun, type Progress, type Tally } from '../../models/imports/run.js';
import { allRows, type SqlSource, withSource } from '../sql.js';
import { importAccess } from './access.js';
import { type Board, fieldsOf } from './board.js';
import { phpbbAttachments, phpbbAvatars } from './files.js';
import { phpbbMembers } from './members.js';
import { phpbbMessages } from './messages.js';
import { phpbbPosts } from './posts.js';
import { phpbbShadows } from './shadows.js';

export interface BoardOptions {
  prefix: string;
  files?: string;
}

async function openBoard(
  forum: Forum,
  source: SqlSource,
  { prefix, files }: BoardOptions,
  progress: Progress,
): Promise<Board> {
  const all: Board['all'] = async (query) =>
    (await allRows(source, query.replace(/\{(\w+)\}/g, `${prefix}$1`))).map(fieldsOf);
  const settings = await all('SELECT * FROM {config}').catch(
    nameSettingInError(`No phpBB board was found under the prefix "${prefix}" (--prefix)`),
  );
  const config = new Map(settings.map(({ text }) => [text('config_name'), text('config_value')]));
  const version = config.get('version') ?? 'unknown';
  if (!/^3\.[0-3]\./.test(version))
    throw new Error(`This board is version ${version}; phpBB 3.0 to 3.3 can be imported`);
  let [done, total] = [0, 0];
  for (const table of ['users', 'posts', 'privmsgs', 'attachments'])
    total += (await all(`SELECT COUNT(*) AS total FROM {${table}}`))[0]?.number('total') ?? 0;
  // A board keeps the moment of its installation through every move and upgrade.
  return {
    run: beginRun(forum, config.get('board_startdate') ?? ''),
    all,
    config,
    files,
    advance: () => progress(++done / total),
  };
}

export function importPhpbb(
  forum: Forum,
  url: string,
  options: BoardOptions,
  progress: Progress,
): Promise<Tally> {
  if (!/^\w*$/.test(options.prefix))
    throw new Error('--prefix may hold only letters, digits and _');
  if (options.files && !statSync(options.files, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`--files: ${options.files} is not a folder`);
  return withSource(url, async (source) => {
    const board = await openBoard(forum, source, options, progress);
    const access = await importAccess(board);
    await writeMembers(board.run, phpbbMembers(board, access), true);
    await writePosts(board.run, phpbbPosts(board, access));
    await writeRedirects(board.run, phpbbShadows(board));
    await writePosts(board.run, phpbbMessages(board));
    await writeAttachments(board.run, phpbbAttachments(board));
    await writeIcons(board.run, phpbbAvatars(board));
    return board.run.tally;
  });
}
