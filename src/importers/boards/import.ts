import { existsSync, statSync } from 'node:fs';
import { nameSettingInError } from '../../base/errors.js';
import { cleanLine } from '../../content/text.js';
import type { Forum } from '../../models/forum.js';
import { writeAttachments, writeIcons } from '../writer/files.js';
import { writePosts, type SourcePost } from '../writer/posts.js';
import {
  lastMemberId,
  noteWithheld,
  publishAuthors,
  publishWithheld,
  type Shown,
} from '../writer/publishing.js';
import { writePageSize, writeRedirects } from '../writer/redirects.js';
import { relinkPosts } from '../writer/relinking.js';
import { restrictAsSource } from '../writer/restrictions.js';
import { beginRun, type Progress, type Source, type Tally } from '../writer/run.js';
import { withoutDoubleEncoding } from '../dumps/charsets.js';
import { stageDump } from '../dumps/staging.js';
import { isTar, peek, readUnpacked } from '../dumps/unpacking.js';
import { localLinksFor } from '../local-links.js';
import { isDatabase, openSourceDatabase, type SqlSource } from '../sql.js';
import { closedToGuests } from './access.js';
import { filesIn } from './files.js';
import { importForums } from './forums.js';
import { importMembers } from './members.js';
import { findTables, wantedBy } from './programs.js';
import type { Board, Rules, Software } from './software.js';
import { tablesOf, type Tables } from './tables.js';

export interface BoardOptions {
  prefix?: string;
  files?: string;
  url?: string;
  fixEncoding?: boolean;
  allFiles?: boolean;
  /** Only for a source that cannot say whether it was closed. False keeps everything from guests. */
  public?: boolean;
}

/** Of the progress bar. */
export const READING_SHARE = 0.1;

export function checkOptions({ prefix = '', files, url }: BoardOptions): void {
  if (!/^[\w$-]{0,64}$/.test(prefix))
    throw new Error('--prefix may hold only letters, digits and _');
  if (files && !statSync(files, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`--files: ${files} is not a folder`);
  if (url !== undefined && !/^https?:\/\/\S{1,200}$/.test(url))
    throw new Error('--url must be the old site’s address, such as https://example.org/forum');
}

export function checkFile(path: string): void {
  if (!existsSync(path)) throw new Error(`${path} does not exist`);
  if (statSync(path).isDirectory()) throw new Error(`${path} is a folder. Name the file in it`);
}

/** Moves the bar on the first time that each of the large tables is gone through. */
async function withProgress(
  tables: Tables,
  counted: string[],
  progress: Progress,
): Promise<Tables> {
  const waiting = new Set(counted);
  let [done, total] = [0, 1];
  for (const table of counted) total += await tables.count(table);
  async function* pages(...args: Parameters<Tables['pages']>): ReturnType<Tables['pages']> {
    const isCounted = waiting.delete(args[0]);
    for await (const rows of tables.pages(...args)) {
      yield rows;
      if (isCounted)
        progress(READING_SHARE + ((1 - READING_SHARE) * (done += rows.length)) / total);
    }
  }
  return { ...tables, pages };
}

function encodingNote(sample: string, isFixed = false): string {
  const [word = ''] = /\S{0,15}[^\0-\x7F]+[!-~]{0,15}/.exec(sample) ?? [];
  const example = `such as "${cleanLine(word).slice(0, 60)}" for "${cleanLine(withoutDoubleEncoding(word)).slice(0, 30)}"`;
  return isFixed
    ? `Text that was encoded twice has been mended, ${example}.`
    : `Some text was encoded twice, ${example}. To mend it, import into an empty forum with --fix-encoding.`;
}

const WITHHELD =
  'Guests can read nothing of this, as a backup does not say whether they had to log in. If they did not, run this again with --public.';
const SWITCHED_OFF =
  'The board was switched off, but this forum is not: guests and members read here what the board’s permissions allowed them.';

function shownBy({ key }: Board, { forums, groups, profileAudience }: Rules): Shown {
  return {
    categories: forums.flatMap(({ id, isPublic }) => (isPublic ? [key('forum', id)] : [])),
    roles: groups.flatMap(({ id, isPublic }) => (isPublic ? [key('group', id)] : [])),
    memberKind: profileAudience === 'everyone' ? key('user', 0)[0] : undefined,
  };
}

export async function importFrom(
  software: Software,
  forum: Forum,
  source: SqlSource,
  options: BoardOptions,
  progress: Progress,
): Promise<Tally> {
  let garbled = '';
  const tables = tablesOf(
    source,
    findTables(software, await source.tables(), options.prefix),
    (text) => {
      const mended = withoutDoubleEncoding(text);
      if (mended !== text) garbled ||= text;
      return options.fixEncoding ? mended : text;
    },
  );
  const { origin, config, address, postsPerPage, restrictions, isSwitchedOff } =
    await software.settings(tables);
  const run = beginRun(forum, origin);
  const board: Board = {
    ...(await withProgress(tables, software.counted, progress)),
    run,
    config,
    file: filesIn(options.files),
    key: (kind, id) => [`${software.id}:${kind}`, String(id)],
  };
  const withLocalLinks = localLinksFor(options.url ?? address);
  async function* localised(posts: Source<SourcePost>): AsyncGenerator<SourcePost> {
    for await (const post of posts) yield Object.assign(post, { body: withLocalLinks(post.body) });
  }

  const given = await software.rules(board);
  const isWithheld = options.public === false && !restrictions.membersOnly;
  const rules = isWithheld ? closedToGuests(given) : given;
  const earlierId = await lastMemberId(run);
  if (isWithheld) await noteWithheld(run);
  await restrictAsSource(run, restrictions);
  await writePageSize(run, postsPerPage);
  const membership = await importMembers(board, rules, software.members(board, rules));
  const places = await importForums(board, rules, membership);
  for (const posts of software.posts) await writePosts(run, localised(posts(board, places, rules)));
  await writeRedirects(run, software.redirects(board));
  await writeAttachments(run, software.attachments(board), options.allFiles ? [] : places.guarded);
  await writeIcons(run, software.avatars(board));
  await relinkPosts(run);
  if (rules.signsPosts) await publishAuthors(run, board.key('user', 0)[0], earlierId);
  if (options.public) await publishWithheld(run, shownBy(board, rules));
  progress(1);
  if (isWithheld) run.tally.notes.push(WITHHELD);
  if (isSwitchedOff) run.tally.notes.push(SWITCHED_OFF);
  if (garbled) run.tally.notes.push(encodingNote(garbled, options.fixEncoding));
  if (!(options.url ?? address))
    run.tally.notes.push(
      'The old site’s address was not found, so links between posts still lead there. --url names it.',
    );
  return run.tally;
}

async function open(software: Software, given: string, progress: Progress): Promise<SqlSource> {
  const address = given.replace(/^file:(\/\/)?(?=.*\.(sql|gz)$)/i, '');
  if (!/^\w{2,}:/.test(address)) checkFile(address);
  if (isDatabase(address)) return openSourceDatabase(address);
  return readUnpacked(address, (fraction) => progress(fraction * READING_SHARE))
    .then(peek)
    .then(([start, bytes]) => {
      if (isTar(start))
        throw new Error(
          'it is a tar archive. Unpack it, or for a backup of Discourse use: stoa import discourse',
        );
      return stageDump(bytes, wantedBy(software));
    })
    .catch(nameSettingInError(`Cannot read ${address}`));
}

export const boardImporter =
  (software: Software) =>
  async (
    forum: Forum,
    address: string,
    options: BoardOptions,
    progress: Progress,
  ): Promise<Tally> => {
    checkOptions(options);
    const source = await open(software, address, progress);
    try {
      return await importFrom(software, forum, source, options, progress);
    } finally {
      await source.close();
    }
  };
