// What the rest of Stoa knows of an importer. Every process loads these, so they hold only data.

import type { Forum } from '../models/forum.js';
import type { Progress, Tally } from './writer/run.js';

/** It gets the options that its registration names. */
export type Importer = (
  forum: Forum,
  source: string,
  options: never,
  progress: Progress,
) => Promise<Tally>;

type Option = [flags: string, description: string, usual?: string];

export interface Registration {
  /**
   * Of its command. The kinds that it records start with it: `NAME:user`, `NAME:guest` and
   * `NAME:name` for members, and `NAME:post`, `NAME:message` and `NAME:comment` for posts.
   */
  name: string;
  description: string;
  argument: [name: string, description: string];
  options: Option[];
  load: () => Promise<Importer>;
  /**
   * The old site's addresses, each of which captures an id, by the kind under which that is
   * recorded. The most exact comes first, as a link can name both a post and its thread.
   */
  links?: Record<string, RegExp[]>;
  /** No two of its members had the same name, so a name in a quotation tells who wrote it. */
  hasUniqueNames?: boolean;
  /** Two tables by which its database is known, when that is given to another importer. */
  database?: { program: string; tables: string[] };
}

export const SITE_OPTIONS: Option[] = [
  ['--url <address>', 'the old site’s, for links between posts, if its settings lack it'],
  ['--fix-encoding', 'mend text that was stored encoded twice, such as CafÃ© for Café'],
];

export const BOARD: Pick<Registration, 'argument' | 'options' | 'hasUniqueNames'> = {
  argument: ['<source>', 'a .sql or .sql.gz dump, or a mysql://, postgresql:// or file: URL'],
  options: [
    ...SITE_OPTIONS,
    ['--files <dir>', 'the board’s folder, for attachments and avatars'],
    ['--prefix <prefix>', 'of its tables, if there are several boards'],
    [
      '--all-files',
      'also take attachments that some members who read their forum could not download',
    ],
  ],
  hasUniqueNames: true,
};

/** A query's parameters come in any order, and SMF has semicolons between them. */
export const inQuery = (page: string, name: string, value = String.raw`\d+`): RegExp =>
  new RegExp(String.raw`^/(?:${page})\.php/?\?(?:[^#]*[&;])?(?:${name})=(${value})`);
