// What an importer of one forum program has to say. boards/import.ts does the rest.

import type { Ability } from '../../access/permissions.js';
import type { Audience } from '../../access/visibility.js';
import type { SourceFile } from '../writer/files.js';
import type { Key } from '../writer/ledger.js';
import type { SourceMember } from '../writer/members.js';
import type { SourcePost } from '../writer/posts.js';
import type { SourceRedirect } from '../writer/redirects.js';
import type { Restrictions } from '../writer/restrictions.js';
import type { Run, Source } from '../writer/run.js';
import type { Tables } from './tables.js';

export interface BoardSettings {
  /** What tells it from other boards, through every move and upgrade. */
  origin: string;
  config: Map<string, string>;
  /** Its own address, by which links between its posts are known. */
  address?: string;
  postsPerPage: number;
  restrictions: Restrictions;
  /** Owners do this to move a board, so it restricts nothing. */
  isSwitchedOff?: boolean;
}

export interface Board extends Tables {
  run: Run;
  config: Map<string, string>;
  /** Such as `['mybb:post', '12']`. */
  key: (kind: string, id: number | string) => Key;
  /** Reads the first of these files that is in a folder of the board's. */
  file: (folder: string, ...names: string[]) => SourceFile['read'];
}

/** All that a board's rules ask about someone. The id is there only for one whom a rule names. */
export interface Person {
  groupIds: number[];
  id?: number;
}

export interface Group {
  id: number;
  /** A built-in role's id, or the name of a role to make. */
  role: number | string;
  /** Whether guests could see who is in it. */
  isPublic?: boolean;
}

export interface BoardForum {
  id: number | string;
  parentId?: number;
  name: string;
  description: string;
  template?: string;
  isHeading?: boolean;
  isPublic: boolean;
  allows: (person: Person, ability: Ability | 'download' | 'moderate') => boolean;
  /** A rule that Stoa lacks, which `allows` takes as a refusal. It follows "because". */
  closedFor?: string;
}

export interface Rules {
  groups: Group[];
  /** Who could open a member's profile. */
  profileAudience: Audience;
  /** Whether a member's signature and website stood beside their posts, for all who read those. */
  signsPosts: boolean;
  /** The groups of someone who has just joined. */
  newGroupIds: number[];
  /** The members who have rights of their own. */
  namedIds: Set<number>;
  /** In the board's order. */
  forums: BoardForum[];
}

export type BoardMember = Omit<SourceMember, 'key'> & Required<Person>;

export interface Places {
  /** The category of a forum, or nothing if it has been deleted here. */
  of: (forumId: number | string) => Promise<number | undefined>;
  /** The members who may log in and pass a test. */
  membersWho: (test: (person: Person) => boolean) => number[];
}

export interface Software {
  /** As in the command. */
  id: string;
  name: string;
  /** Chooses among several boards when no prefix is given. */
  defaultPrefix?: string;
  /** Without these, something would be lost or opened. */
  required: string[];
  optional: string[];
  /** The large ones, which `pages` goes through. */
  counted: string[];
  settings(tables: Tables): Promise<BoardSettings>;
  rules(board: Board): Promise<Rules>;
  members(board: Board, rules: Rules): Source<BoardMember>;
  posts: ((board: Board, places: Places, rules: Rules) => Source<SourcePost>)[];
  redirects(board: Board): Source<SourceRedirect>;
  attachments(board: Board): Source<SourceFile>;
  avatars(board: Board): Source<SourceFile>;
}
