// Members, their ways in, and what is theirs alone.

import type { Column } from '../../db/select.js';
import { ROLE } from '../../access/permissions.js';
import { listDrafts } from '../drafts/reading.js';
import { moveReplyDrafts } from '../drafts/storing.js';
import { currentSite } from '../site/site.js';
import { selecting, type Declarations } from './declaration.js';
import { pagesThatShowThem } from './triggers.js';

type Use = 'exported' | 'shown';

/** A column is `shown` if cached pages give it beside a member's posts or likes. */
const MEMBER_COLUMNS: Record<Column<'Member'>, Use[]> = {
  id: ['exported'],
  email: ['exported'],
  handle: ['exported', 'shown'],
  loginName: [],
  displayName: ['exported', 'shown'],
  iconVersion: ['shown'],
  nameKey: [],
  nameWords: [],
  createdAt: ['exported'],
  bio: ['exported'],
  website: ['exported'],
  profileAudience: ['exported'],
  emailConfirmed: ['exported'],
  pendingEmail: ['exported'],
  phone: ['exported'],
  hasSecondFactor: ['exported'],
  language: ['exported'],
  timeZone: ['exported'],
  mailLevel: ['exported'],
  notifyOfLikes: ['exported'],
  notifyOfAnswers: ['exported'],
  bouncedEmail: ['exported'],
  digest: ['exported'],
  digestDueAt: [],
  digestedAt: [],
  theme: ['exported'],
  readAllAt: ['exported'],
  pending: [],
  disabled: [],
  suspendedUntil: ['exported'],
  suspensionReason: ['exported'],
  expiresAt: ['exported'],
  passwordExpired: [],
  rescuedUntil: [],
  loggedInAt: ['exported'],
  leftDirectory: [],
  newcomerUntil: ['exported'],
  silencedUntil: ['exported'],
  silenceReason: ['exported'],
  mailOfQueue: ['exported'],
  queueMailedAt: [],
  seenWelcome: [],
};

const columnsThatAre = (use: Use) =>
  (Object.keys(MEMBER_COLUMNS) as Column<'Member'>[]).filter((name) =>
    MEMBER_COLUMNS[name].includes(use),
  );

export const MEMBER_TABLES = {
  Member: {
    backup: true,
    versions: pagesThatShowThem(columnsThatAre('shown')),
    export: ({ db, memberId: id }) =>
      db.member.findUniqueOrThrow({
        where: { id },
        select: selecting(...columnsThatAre('exported')),
      }),
  },
  Icon: {
    backup: true,
    versions: [],
    async export({ db, memberId }) {
      const icon = await db.icon.findUnique({ where: { memberId } });
      return {
        icon: icon && `data:image/jpeg;base64,${Buffer.from(icon.jpeg).toString('base64')}`,
      };
    },
  },
  MemberRole: {
    backup: true,
    // Who is staff.
    versions: [
      { kind: 'site', except: ['isMapped'], where: ({ roleId }) => `${roleId} <> ${ROLE.USER}` },
    ],
    async export({ db, memberId }) {
      const roles = await db.role.findMany({ where: { members: { some: { memberId } } } });
      return { roles: roles.map(({ name }) => name) };
    },
  },
  ProfileValue: {
    backup: true,
    versions: [],
    export: async ({ db, memberId }) => ({
      profileValues: await db.profileValue.findMany({
        where: { memberId },
        select: { field: { select: { name: true } }, value: true },
      }),
    }),
  },
  StaffNote: {
    backup: true,
    versions: [],
    // Who wrote a note is that person's data.
    export: async ({ forum, db, memberId }) => ({
      staffNotes: (await currentSite(forum)).settings.exportStaffNotes
        ? await db.staffNote.findMany({
            where: { memberId },
            select: selecting('body', 'createdAt'),
            orderBy: { id: 'asc' },
          })
        : undefined,
    }),
  },
  Invitation: {
    backup: true,
    versions: [],
    export: { invitations: ['email', 'uses', 'used', 'createdAt', 'expiresAt'] },
  },
  Block: { backup: true, versions: [], export: { blocks: ['blockedId'] } },
  CategoryWatch: {
    backup: true,
    versions: [],
    export: { categoryWatches: ['categoryId', 'watch'] },
  },
  Receipt: { backup: true, versions: [], export: false },
  Draft: {
    backup: true,
    versions: [],
    async export({ db, viewer }) {
      const drafts = await listDrafts(db, viewer);
      return { drafts: drafts.map(({ path, fields, savedAt }) => ({ path, fields, savedAt })) };
    },
    async move(tx, { from, to, isMerge, isLast }) {
      if (isMerge && isLast) await moveReplyDrafts(tx, from.id, to.id);
    },
  },

  Password: { backup: true, versions: [], export: false },
  SecondFactor: { backup: true, versions: [], export: false },
  RecoveryCode: { backup: true, versions: [], export: false },
  Token: { backup: true, versions: [], export: false },
  ReplyKey: { backup: true, versions: [], export: false },
  Session: { backup: true, versions: [] },
  ApiLogin: { backup: true, versions: [] },
  Device: {
    backup: true,
    versions: [],
    export: { devices: ['userAgent', 'address', 'createdAt', 'usedAt'] },
  },
  Passkey: { backup: true, versions: [], export: { passkeys: ['name', 'createdAt', 'usedAt'] } },
  PersonalToken: {
    backup: true,
    versions: [],
    export: { personalTokens: ['name', 'canWrite', 'createdAt', 'expiresAt', 'usedAt'] },
  },
  FeedToken: {
    backup: true,
    versions: [],
    export: async ({ db, memberId }) => ({
      feedToken: await db.feedToken.findUnique({
        where: { memberId },
        select: selecting('createdAt', 'usedAt'),
      }),
    }),
  },
  Identity: {
    backup: true,
    versions: [],
    export: async ({ db, memberId }) => ({
      identities: await db.identity.findMany({
        where: { memberId },
        select: { ...selecting('issuer', 'subject', 'label'), groups: { select: { name: true } } },
      }),
    }),
  },
  IdentityGroup: { backup: true, versions: [] },
} satisfies Partial<Declarations>;
