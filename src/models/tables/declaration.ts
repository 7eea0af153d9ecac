// What must be said of each table. What its relations in the schema say is not repeated: the order of
// a backup, that its rows go with a deleted member, and that they follow their post to another thread.

import type { Viewer } from '../../access/viewer.js';
import type { Dialect } from '../../config/urls.js';
import type { Reader, Transaction } from '../../db/database.js';
import type { MODELS } from '../../db/generated/models.js';
import type { Column, Model } from '../../db/select.js';
import type { Forum } from '../forum.js';
import type { Thread } from '../threads/summary.js';

/** SQL for each column of a row. */
export type Row<M extends Model> = Record<Column<M>, string>;

/** What sets a trigger off. Any write does, unless this says otherwise. */
export interface Cause<M extends Model> {
  on?: ('insert' | 'update' | 'delete')[];
  /** An update of these alone does not count, so a new column does. */
  except?: Column<M>[];
  /** An update counts only if it changes one of these. */
  watches?: (row: Row<M>, dialect: Dialect) => string[];
  where?: (row: Row<M>) => string;
  /** Spares PostgreSQL a call for each row. */
  perStatement?: true;
}

export interface Trigger<M extends Model> extends Cause<M> {
  name: string;
  dialect?: Dialect;
  before?: true;
  /** A statement for a row as it was before an update or a deletion. */
  old?: (row: Row<M>, dialect: Dialect) => string;
  /** One for a row as it is after an insertion or an update. */
  new?: (row: Row<M>, dialect: Dialect) => string;
}

/** See models/versions.ts. Whose `thread`, `block` or `list` it is follows from the table's relations. */
export type VersionKind = 'site' | 'postings' | 'thread' | 'block' | 'list';

export interface VersionChange<M extends Model> extends Cause<M> {
  kind: VersionKind;
  /** Those of other rows instead: a column with their ids, and its FROM and WHERE. */
  of?: (row: Row<M>) => [id: string, source: string];
}

export interface Exporting {
  forum: Forum;
  db: Reader;
  viewer: Viewer;
  memberId: number;
}

type ForumThread = Thread & { categoryId: number };

/** Posts that are about to move to another thread. Many go a step at a time. */
export interface Move {
  forum: Forum;
  from: ForumThread;
  to: ForumThread;
  postIds: number[];
  isMerge: boolean;
  /** The last step is for what belongs to the thread as a whole, and mostly has no posts. */
  isLast: boolean;
}

type OfMember = (typeof MODELS)['Member']['relations'];
type MemberRelation<M extends Model> = {
  [Name in keyof OfMember]: OfMember[Name]['model'] extends M ? Name : never;
}[keyof OfMember];
type MemberKey<M extends Model> = OfMember[MemberRelation<M>]['to'][number];

/** The columns that hold a member's id with no foreign key. */
type LooseMemberId<M extends Model> = Exclude<
  Extract<Column<M>, `${string}${`${'m' | 'M'}ember` | `${'a' | 'A'}${'ctor' | 'uthor'}`}Id`>,
  MemberKey<M>
>;

export interface Declaration<M extends Model = Model> {
  /** A restore empties a `rebuilt` table, which triggers and background work then fill. It leaves alone one that is `false`. */
  backup: boolean | 'rebuilt';
  /** The versions that a write to it changes: those of the cached pages that show it. */
  versions: (VersionKind | VersionChange<M>)[];
  /** Keep other tables in step with it. After a change to these or to `versions`, run `npm run migration`. */
  triggers?: Trigger<M>[];
  /**
   * Its part of a member's export. Columns are named, by the member's relation, so that no secret can slip in.
   * A function can give a long list as an iterable of batches.
   */
  export?:
    | false
    | { [Name in MemberRelation<M>]?: Column<M>[] }
    | ((exporting: Exporting) => Promise<object>);
  /** Runs before a member is deleted. */
  deletion?: 'stays' | ((tx: Transaction, memberId: number) => Promise<unknown>);
  /** Runs before posts move, in a split or a merge. */
  move?: 'stays' | ((tx: Transaction, move: Move) => Promise<unknown>);
}

type Needs<Key extends keyof Declaration, Reasons> = [Reasons] extends [never] ? never : Key;

/** A table that names a member or a thread must say what becomes of it. */
type Needed<M extends Model> =
  | Needs<'export', MemberRelation<M> | LooseMemberId<M>>
  | Needs<'deletion', LooseMemberId<M>>
  | Needs<'move', Extract<Column<M>, `${string}${'t' | 'T'}hreadId`>>;

export type Declarations = {
  [M in Model]: Declaration<M> & Record<Needed<M>, unknown>;
};

/** As Prisma's `select`. */
export const selecting = <Name extends string>(...names: Name[]): Record<Name, true> =>
  Object.fromEntries(names.map((name) => [name, true])) as Record<Name, true>;
