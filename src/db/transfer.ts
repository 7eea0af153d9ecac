// Whole tables in and out, through a connection of their own and in one transaction.

import type { Prisma } from './database.js';

/** Every table in a backup, each after those that it refers to. */
export const TABLES = [
  'Site',
  'SiteText',
  'Rewording',
  'Logo',
  'Member',
  'Password',
  'Icon',
  'StaffNote',
  'Invitation',
  'ProfileField',
  'ProfileValue',
  'Device',
  'ApiLogin',
  'PersonalToken',
  'FeedToken',
  'ReplyKey',
  'Receipt',
  'Draft',
  'Session',
  'Token',
  'Failure',
  'SecondFactor',
  'RecoveryCode',
  'Passkey',
  'Identity',
  'IdentityGroup',
  'Outbox',
  'Webhook',
  'WebhookDelivery',
  'Role',
  'RolePermission',
  'MemberRole',
  'GroupRole',
  'Category',
  'CategoryAncestor',
  'CategoryModerator',
  'CategoryGrant',
  'Thread',
  'Removal',
  'Post',
  'HiddenPeriod',
  'SearchEntry',
  'ThreadTag',
  'ThreadNote',
  'Poll',
  'PollOption',
  'Vote',
  'Bookmark',
  'KeptMessage',
  'Like',
  'Attachment',
  'AttachmentPiece',
  'Participant',
  'Block',
  'ReadMark',
  'ThreadWatch',
  'CategoryWatch',
  'Event',
  'EventCursor',
  'Notification',
  'Revision',
  'Report',
  'AuditEntry',
  'RateLimit',
  'Imported',
] as const satisfies Prisma.ModelName[];

/** Built in the background, from what triggers queue as the others are loaded. */
export const SEARCH_TABLES = [
  'SearchPostings',
  'SearchChange',
  'SearchWord',
  'RelatedThread',
  'RelatedQueue',
] as const satisfies Prisma.ModelName[];

/** In no backup. Triggers fill the first two as the others are loaded. */
export const DERIVED_TABLES = [
  'Version',
  'ThreadCount',
  'DailyBackup',
  'SentForm',
  ...SEARCH_TABLES,
] as const satisfies Prisma.ModelName[];

/** Found only in the backups of earlier releases. */
export const FORMER_TABLES = [
  'ThreadMark',
  'CategoryMark',
  'Announcement',
  'AttachmentContent',
] as const;

export type Table = (typeof TABLES | typeof FORMER_TABLES)[number];

/** The same for every database: times are milliseconds, flags are 0 or 1, and bytes are base64. */
export type Value = string | number | null;

export interface Transfer {
  columns(table: Table): Promise<string[]>;
  rows(table: Table): AsyncIterable<Value[]> | Iterable<Value[]>;
  /** The last id given out, which may be past any that is still in use. */
  lastId(table: Table): Promise<number>;
  setLastId(table: Table, id: number): Promise<void>;
  insert(table: Table, columns: string[], rows: Value[][]): Promise<void>;
  count(table: Table): Promise<number>;
  run(script: string): Promise<unknown>;
  /** Drops all that the migrations have made. */
  dropSchema(): Promise<unknown>;
  commit(): Promise<unknown>;
  /** Whatever has not been committed is dropped. */
  close(): Promise<void>;
}
