import { z } from 'zod';
import { STATES, statesOf, type State } from '../../access/standing.js';
import { demand, type Account, type Viewer } from '../../access/viewer.js';
import { LIMITS } from '../../config/limits.js';
import { fold } from '../../content/text.js';
import type { Prisma } from '../../db/database.js';
import { staffAction } from '../audit/recording.js';
import { id } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { inIdOrder, paged, type Paged } from '../paging/pages.js';
import { currentSite } from '../site/site.js';
import { accountsById, asAccount } from './lookup.js';
import { namedLike } from './names.js';

const ORDERS = {
  newest: [{ createdAt: 'desc' }, { id: 'desc' }],
  oldest: [{ createdAt: 'asc' }, { id: 'asc' }],
  name: [{ nameKey: 'asc' }, { id: 'asc' }],
  email: [{ email: { sort: 'asc', nulls: 'last' } }, { id: 'asc' }],
} satisfies Record<string, Prisma.MemberOrderByWithRelationInput[]>;

const EXPORTED_AT_ONCE = 250;

export const memberFilter = z.object({
  q: z.string().max(LIMITS.address.max).catch(''),
  sort: z.enum(['newest', 'oldest', 'name', 'email']).catch('newest'),
  role: id().optional().catch(undefined),
  state: z.enum(STATES).optional().catch(undefined),
});

type Filter = z.infer<typeof memberFilter>;

export function inState(state: State, now: Date): Prisma.MemberWhereInput {
  return {
    disabled: { disabled: true },
    suspended: { suspendedUntil: { gt: now } },
    expired: { expiresAt: { lt: now } },
    unapproved: { pending: true },
    'not in the directory': { leftDirectory: true },
    'password expired': { passwordExpired: true },
  }[state];
}

function matching(forum: Forum, { q, role, state }: Filter): Prisma.MemberWhereInput {
  // Prisma passes LIKE's own characters through; as `_` each matches itself, or one other character.
  const address = fold(q).replace(/[%\\]/g, '_');
  const named = namedLike(q, 'anywhere');
  return {
    ...(/[^_]/.test(address) ? { OR: [named, { email: { contains: address } }] } : { AND: named }),
    roles: role ? { some: { roleId: role } } : undefined,
    ...(state && inState(state, forum.now())),
  };
}

export async function pageOfAccounts(
  forum: Forum,
  where: Prisma.MemberWhereInput,
  sort: Filter['sort'],
  page: number,
): Promise<Paged<Account>> {
  const { member } = forum.db.read;
  return paged(await member.count({ where }), page, async (window) =>
    (
      await member.findMany({ where, orderBy: ORDERS[sort], include: { roles: true }, ...window })
    ).map(asAccount),
  );
}

export async function listMembers(
  forum: Forum,
  viewer: Viewer,
  filter: Filter,
  page: number,
): Promise<Paged<Account>> {
  demand(viewer, 'members.list');
  return pageOfAccounts(forum, matching(forum, filter), filter.sort, page);
}

async function* directoryRows(forum: Forum, filter: Filter): AsyncGenerator<string[][]> {
  const db = forum.db.read;
  const { roles } = await currentSite(forum);
  yield [['id', 'handle', 'display name', 'email', 'roles', 'state', 'joined']];
  for await (const members of inIdOrder(EXPORTED_AT_ONCE, ({ where, ...batch }) =>
    db.member.findMany({
      ...batch,
      where: { ...where, ...matching(forum, filter) },
      select: { id: true },
    }),
  )) {
    const accounts = await accountsById(
      db,
      members.map(({ id }) => id),
    );
    yield accounts
      .sort((a, b) => a.id - b.id)
      .map((account) => {
        const { id, handle, displayName, email, roleIds, createdAt } = account;
        const held = roles.filter((role) => roleIds.includes(role.id)).map(({ name }) => name);
        const state = statesOf(account, forum.now()).join(', ') || 'active';
        return [
          String(id),
          handle,
          displayName,
          email ?? '',
          held.join(', '),
          state,
          createdAt.toISOString(),
        ];
      });
  }
}

/** The whole directory as text, some rows at a time, in the order of joining, with a row of headings first. */
export async function exportMembers(
  forum: Forum,
  viewer: Viewer,
  filter: Filter,
): Promise<AsyncIterable<string[][]>> {
  await staffAction(forum, viewer, 'members.list', (_tx, audit) => audit('members.exported'));
  return directoryRows(forum, filter);
}
