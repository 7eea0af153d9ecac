import { existsSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { z } from 'zod';
import { LIMITS } from '../../config/limits.js';
import { htmlToMarkdown } from '../../content/html-to-markdown.js';
import { plainText } from '../../content/html-to-text.js';
import { line, parse } from '../../models/forms/fields.js';
import type { Forum } from '../../models/forum.js';
import type { Key } from '../writer/ledger.js';
import type { SourceMember } from '../writer/members.js';
import { writePosts, type SourcePost } from '../writer/posts.js';
import { relinkPosts } from '../writer/relinking.js';
import { beginRun, leaveOut, type Run, type Tally } from '../writer/run.js';
import { ANSWER, commentRow, postRow, QUESTION, UP_VOTE, userRow, voteRow } from './records.js';
import { readRows } from './rows.js';

export interface Options {
  site?: string;
  category: string;
}

interface Dump {
  run: Run;
  site?: string;
  category: string;
  users: Map<string, SourceMember>;
  acceptedIds: Set<string>;
  /** By post. Without Votes.xml, a post's score stands in. */
  upVotes?: Map<number, number>;
  read<T>(file: string, schema: z.ZodType<T>): AsyncGenerator<T>;
}

const FILES = ['Users.xml', 'Posts.xml', 'Comments.xml'];
const VOTES = 'Votes.xml';
/** Older dumps state no licence, and were all published under this one. */
const DEFAULT_LICENCE = 'CC BY-SA 3.0';
/** A question and an answer in every dump since 2025: meta.stackexchange.com/q/412018. */
const PLANTED_IDS = ['1000000001', '1000000010'];
const HOST = /^([a-z\d-]+\.)+(com|net)$/i;

const optionsSchema = z.object({
  site: z
    .string()
    .overwrite((site) => site.replace(/^https?:\/\/|\/$/g, ''))
    .regex(HOST, '--site must be a host, such as beer.stackexchange.com.')
    .optional(),
  category: line(LIMITS.categoryName),
});

const postKey = (id: string): Key => ['stackexchange:post', id];

/** Where an account was deleted, the dump keeps only its name. */
function authorOf(
  { users }: Dump,
  createdAt: Date,
  id?: string,
  displayName?: string,
): SourceMember | undefined {
  const known = users.get(id ?? '');
  if (known) return known;
  const name = displayName ?? (id && `user${id}`);
  return name ? { key: ['stackexchange:name', name], displayName: name, createdAt } : undefined;
}

function creditFor({ site }: Dump, path: string, licence = DEFAULT_LICENCE): SourcePost['credit'] {
  return {
    sourceName: site ?? 'Stack Exchange',
    sourceUrl: site && `https://${site}${path}`,
    licence,
  };
}

/** Links to the site's own posts lead to their copies here, through the redirects for old links. */
function withLocalLinks({ site }: Dump, text: string): string {
  const toPost = /(?<=href="|\]\()(?:https?:)?\/\/([\w.-]+)(?=\/(?:questions|q|a)\/\d)/g;
  return text.replace(toPost, (origin, host) => (host === site ? '' : origin));
}

async function* posts(dump: Dump, type: string): AsyncGenerator<SourcePost> {
  for await (const row of dump.read('Posts.xml', postRow)) {
    if (type === QUESTION && ![QUESTION, ANSWER].includes(row.PostTypeId))
      leaveOut(dump.run, 'tag wikis and other pages');
    if (row.PostTypeId !== type) continue;
    if (PLANTED_IDS.includes(row.Id)) {
      leaveOut(dump.run, 'made-up posts that Stack Exchange adds to its dumps');
      continue;
    }
    if (row.DeletionDate) {
      leaveOut(dump.run, 'deleted');
      continue;
    }
    if (row.AcceptedAnswerId) dump.acceptedIds.add(row.AcceptedAnswerId);
    yield {
      key: postKey(row.Id),
      body: htmlToMarkdown(
        withLocalLinks(dump, row.Body).replaceAll(
          'alt="enter image description here"',
          'alt="Image"',
        ),
      ),
      createdAt: row.CreationDate,
      editedAt: row.LastEditDate,
      importedLikes: dump.upVotes ? dump.upVotes.get(Number(row.Id)) : row.Score,
      author: authorOf(dump, row.CreationDate, row.OwnerUserId, row.OwnerDisplayName),
      credit: creditFor(dump, `/${type === QUESTION ? 'q' : 'a'}/${row.Id}`, row.ContentLicense),
      ...(type === QUESTION
        ? {
            thread: {
              key: ['stackexchange:question', row.Id],
              title: row.Title,
              tags: row.Tags,
              place: dump.category,
            },
          }
        : { beside: postKey(row.ParentId ?? ''), isAnswer: dump.acceptedIds.delete(row.Id) }),
    };
  }
}

/** Comments are Markdown already, but inline only: one that starts with `#` or `1.` is no heading or list. */
function inline(text: string): string {
  return text
    .trim()
    .replace(/^(\d+)([.)])(?=\s)/, '$1\\$2')
    .replace(/^([#>]|[-+*](?=\s)|~~~|\[(?=[^\]]+\]:))/, '\\$1');
}

async function* comments(dump: Dump): AsyncGenerator<SourcePost> {
  for await (const row of dump.read('Comments.xml', commentRow)) {
    yield {
      key: ['stackexchange:comment', row.Id],
      body: inline(withLocalLinks(dump, row.Text)),
      createdAt: row.CreationDate,
      author: authorOf(dump, row.CreationDate, row.UserId, row.UserDisplayName),
      credit: creditFor(dump, `/posts/comments/${row.Id}`, row.ContentLicense),
      beside: postKey(row.PostId),
      replyTo: postKey(row.PostId),
      importedLikes: row.Score,
    };
  }
}

function bioFrom(html: string): string {
  const text = html
    .replace(/<a href="([^"]*)"[^>]*>([^<]*)<\/a>/g, (_, address: string, words: string) =>
      words.includes(address) ? words : `${words} (${address})`,
    )
    .replace(/<(br|\/p|\/li|\/h\d|\/pre)\b[^>]*>/g, '\0');
  return text.split('\0').map(plainText).filter(Boolean).join('\n');
}

async function countUpVotes(read: Dump['read']): Promise<Dump['upVotes']> {
  const counts = new Map<number, number>();
  for await (const { PostId, VoteTypeId } of read(VOTES, voteRow))
    if (VoteTypeId === UP_VOTE) counts.set(Number(PostId), (counts.get(Number(PostId)) ?? 0) + 1);
  return counts;
}

export async function importStackExchange(
  forum: Forum,
  dir: string,
  options: Options,
  progress: (fraction: number) => void,
): Promise<Tally> {
  const folder = basename(resolve(dir));
  const { site = HOST.test(folder) ? folder : undefined, category } = parse(optionsSchema, options);
  const missing = FILES.find((file) => !existsSync(join(dir, file)));
  if (missing)
    throw new Error(`${join(dir, missing)} does not exist; give the folder of an unpacked dump`);

  const hasVotes = existsSync(join(dir, VOTES));
  // Posts.xml is read twice, since a merged answer can come before its question.
  const total = [...FILES, 'Posts.xml', ...(hasVotes ? [VOTES] : [])].reduce(
    (sum, file) => sum + statSync(join(dir, file)).size,
    0,
  );
  let done = 0;
  const read: Dump['read'] = (file, schema) =>
    readRows(join(dir, file), schema, (bytes) => progress((done += bytes) / total));

  const users = new Map<string, SourceMember>();
  for await (const { Id, DisplayName, CreationDate, AboutMe, WebsiteUrl } of read(
    'Users.xml',
    userRow,
  )) {
    users.set(Id, {
      key: ['stackexchange:user', Id],
      displayName: DisplayName,
      bio: bioFrom(AboutMe),
      website: WebsiteUrl,
      createdAt: CreationDate,
    });
  }
  // A dump does not name its site, but its first account dates from the site's making, in every dump of it.
  const [first] = users.values();
  const run = beginRun(forum, first?.createdAt.toISOString() ?? '');

  const dump = {
    run,
    site,
    users,
    read,
    acceptedIds: new Set<string>(),
    upVotes: hasVotes ? await countUpVotes(read) : undefined,
    category,
  };
  for (const source of [posts(dump, QUESTION), posts(dump, ANSWER), comments(dump)])
    await writePosts(run, source);
  await relinkPosts(run);
  if (!site)
    run.tally.notes.push(
      'The licence asks for links to the originals. Run this again with --site to add them.',
    );
  return run.tally;
}
