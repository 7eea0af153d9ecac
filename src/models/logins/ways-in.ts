// Every way into an account: what a member has of it, and how it is taken away. A new way goes here
// and in revocation.ts, which says when.

import { digest } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { describeBrowser } from '../../content/user-agents.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import { matches, type Filter } from '../../db/filters.js';
import { m, select, table } from '../../db/select.js';
import { sql } from '../../db/sql.js';

/** Whose ways: one member's, or everyone's. */
export interface Scope {
  memberId?: number;
  keptSessionId?: string;
}

interface WayIn {
  label: string;
  /** A line for each that the member has, empty where there is nothing to tell it by. */
  list(db: Reader, memberId: number, now: Date): Promise<string[]>;
  end(tx: Transaction, scope: Scope): Promise<unknown>;
}

const unnamed = (count: number): string[] => Array<string>(count).fill('');
const namesOf = (rows: { name: string }[]): string[] => rows.map(({ name }) => name);

async function devices(db: Reader, where: Prisma.DeviceWhereInput): Promise<string[]> {
  return (await db.device.findMany({ where, orderBy: { id: 'asc' } })).map(
    ({ userAgent, address }) => [describeBrowser(userAgent), address].filter(Boolean).join(', '),
  );
}

/** A link that confirms the address which its account has already is as good as that address, so it stays. */
function tokens(label: string, kind: Filter<'Token'>): WayIn {
  const token = table('Token');
  const owned = (memberId?: number) => sql`${matches(token, { ...kind, memberId })} AND NOT EXISTS (
    SELECT 1 FROM ${m} WHERE ${m.id} = ${token.memberId} AND ${m.email} = ${token.recipient} AND ${token.purpose} = 'address')`;
  return {
    label,
    list: async (db, memberId, now) =>
      namesOf(
        await db.rows(
          select({
            name: token.recipient,
          })`FROM ${token} WHERE ${owned(memberId)} AND ${token.expiresAt} > ${now}`,
        ),
      ),
    end: (tx, { memberId }) => tx.execute(sql`DELETE FROM ${token} WHERE ${owned(memberId)}`),
  };
}

const STAFF_LINK = { purpose: 'reset', recipient: '' };

const sentLinks = tokens('Links and codes that were sent', {
  purpose: { not: 'spent' },
  NOT: STAFF_LINK,
});

export const WAYS_IN = {
  password: {
    label: say('Password').text,
    list: async (db, memberId) => unnamed(await db.password.count({ where: { memberId } })),
    async end(tx, { memberId }) {
      await tx.password.deleteMany({ where: { memberId } });
      await tx.member.updateMany({
        where: { id: memberId },
        data: { passwordExpired: false, rescuedUntil: null },
      });
    },
  },
  session: {
    label: say('Sessions').text,
    list: (db, memberId, now) =>
      devices(db, { memberId, sessions: { some: { expiresAt: { gt: now } } } }),
    end: (tx, { memberId, keptSessionId = '' }) =>
      tx.session.deleteMany({
        where: {
          deviceId: { not: null },
          device: { memberId },
          id: { not: digest(keptSessionId) },
        },
      }),
  },
  rememberedBrowser: {
    label: 'Remembered browsers',
    list: (db, memberId, now) => devices(db, { memberId, rememberedUntil: { gt: now } }),
    end: (tx, { memberId }) =>
      tx.device.updateMany({
        where: { memberId },
        data: { rememberHash: null, rememberedUntil: null },
      }),
  },
  phone: {
    label: 'Phone number',
    list: async (db, id) =>
      (await db.member.findMany({ where: { id } })).flatMap(({ phone }) => phone ?? []),
    end: (tx, { memberId }) =>
      tx.member.updateMany({ where: { id: memberId }, data: { phone: null } }),
  },
  provider: {
    label: 'Single sign-on and directory',
    list: async (db, memberId) =>
      (await db.identity.findMany({ where: { memberId } })).map(({ issuer, label }) =>
        [issuer, label].filter(Boolean).join(', '),
      ),
    async end(tx, { memberId }) {
      await tx.identity.deleteMany({ where: { memberId } });
      await tx.memberRole.deleteMany({ where: { memberId, isMapped: true } });
    },
  },
  passkey: {
    label: say('Passkeys').text,
    list: async (db, memberId) => namesOf(await db.passkey.findMany({ where: { memberId } })),
    end: (tx, { memberId }) => tx.passkey.deleteMany({ where: { memberId } }),
  },
  authenticator: {
    label: 'Authenticator app and recovery codes',
    list: async (db, memberId) => unnamed(await db.secondFactor.count({ where: { memberId } })),
    async end(tx, { memberId }) {
      await tx.secondFactor.deleteMany({ where: { memberId } });
      await tx.recoveryCode.deleteMany({ where: { memberId } });
      await tx.member.updateMany({ where: { id: memberId }, data: { hasSecondFactor: false } });
    },
  },
  apiLogin: {
    label: 'Logins through the API',
    list: (db, memberId, now) => devices(db, { memberId, apiLogin: { expiresAt: { gt: now } } }),
    end: (tx, { memberId }) =>
      tx.device.deleteMany({ where: { memberId, apiLogin: { isNot: null } } }),
  },
  personalToken: {
    label: 'Personal tokens',
    list: async (db, memberId) => namesOf(await db.personalToken.findMany({ where: { memberId } })),
    end: (tx, { memberId }) => tx.personalToken.deleteMany({ where: { memberId } }),
  },
  feed: {
    label: 'Private feed',
    list: async (db, memberId) => unnamed(await db.feedToken.count({ where: { memberId } })),
    end: (tx, { memberId }) => tx.feedToken.deleteMany({ where: { memberId } }),
  },
  replyAddress: {
    label: 'Addresses for replying by mail',
    list: async (db, memberId) => unnamed(await db.replyKey.count({ where: { memberId } })),
    end: (tx, { memberId }) => tx.replyKey.deleteMany({ where: { memberId } }),
  },
  /** Also a login that still waits for its second factor. */
  sentLink: {
    ...sentLinks,
    async end(tx, scope) {
      await sentLinks.end(tx, scope);
      // It may be an intruder's, which "Send the link again" must not bring back.
      await tx.member.updateMany({
        where: { id: scope.memberId, pendingEmail: { not: null } },
        data: { pendingEmail: null },
      });
    },
  },
  staffLink: tokens('Reset links made by staff', STAFF_LINK),
} satisfies Record<string, WayIn>;

export type Way = keyof typeof WAYS_IN;

export interface WayListing {
  label: string;
  items: string[];
}

export async function listWaysIn(db: Reader, memberId: number, now: Date): Promise<WayListing[]> {
  const listings = [];
  for (const way of Object.values<WayIn>(WAYS_IN))
    listings.push({ label: way.label, items: await way.list(db, memberId, now) });
  return listings.filter(({ items }) => items.length > 0);
}
