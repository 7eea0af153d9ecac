import { OF_STAFF, ROLE } from '../../access/permissions.js';
import { rightsOf } from '../../access/rights.js';
import type { Standing } from '../../access/standing.js';
import { PUBLIC_POST, type Audience } from '../../access/visibility.js';
import { cleanLine, cleanText, fold, isBlank } from '../../content/text.js';
import type { Reader, Transaction } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { stepSize } from '../../db/giving-way.js';
import { update } from '../../db/rows.js';
import { m, pick, select } from '../../db/select.js';
import { isIn, sql } from '../../db/sql.js';
import { insertMember } from '../../models/members/creation.js';
import { hashPassword, isKnownFormat } from '../../models/passwords/hashing.js';
import { readSite } from '../../models/site/site.js';
import { openLedger, readLedger, type Key } from './ledger.js';
import { countAdded, inBatches, leaveOut, type Run, type Source } from './run.js';

export interface SourceMember {
  key: Key;
  displayName: string;
  createdAt: Date;
  /** Other names that the source has for them. */
  aliases?: Key[];
  handle?: string;
  /** Plain text. */
  bio?: string;
  website?: string;
  /** Who could see their profile. */
  profileAudience?: Audience;
  email?: string;
  /** The source never made them prove their address. */
  isUnconfirmed?: boolean;
  /** The name that they logged in with. */
  username?: string;
  /** As the source stores it. */
  password?: string;
  /** Built-in roles by id, and others by name. */
  roles?: (number | string)[];
  standing?: Partial<
    Standing & { newcomerUntil: Date; silencedUntil: Date; silenceReason: string }
  >;
}

const PLAIN = '{noop}';

async function storedForm(
  run: Run,
  { password, username, email }: SourceMember,
): Promise<string | undefined> {
  if (!password || password === PLAIN) return undefined;
  if (password.startsWith(PLAIN)) return hashPassword(run.forum, password.slice(PLAIN.length));
  if (isKnownFormat(password)) return password;
  const how = email ? '' : ' They have no address, so make them a reset link under Administration.';
  run.tally.notes.push(
    `${cleanLine(email ?? username ?? '')} must reset their password, as its format is unknown.${how}`,
  );
  return undefined;
}

/** Finds a role by its name, or makes one that adds nothing to USER and is not public. */
export async function roleNamed(tx: Transaction, run: Run, name: string): Promise<number> {
  const known = (await tx.role.findMany()).find((role) => fold(role.name) === fold(name));
  if (known) return known.id;
  countAdded(run, 'role');
  return (await tx.role.create({ data: { name, parentId: ROLE.USER } })).id;
}

async function noteStaff(tx: Transaction, run: Run, id: number, roleIds: number[]): Promise<void> {
  const site = await readSite(tx);
  if (!rightsOf(site, roleIds).permissions.some((each) => OF_STAFF.includes(each))) return;
  const { handle, email } = await tx.member.findUniqueOrThrow({ where: { id } });
  const names = site.roles
    .filter((role) => role.id !== ROLE.USER && roleIds.includes(role.id))
    .map(({ name }) => name);
  run.tally.notes.push(`Now staff: @${handle}${email ? ` (${email})` : ''}, ${names.join(', ')}.`);
}

/** An imported member with a public post is no newcomer. */
export async function establishAuthors(tx: Transaction, memberIds: number[]): Promise<void> {
  await tx.execute(sql`${update(m, { newcomerUntil: null })} WHERE ${isIn(m.id, memberIds)}
    AND ${matches(m, { newcomerUntil: { not: null }, posts: { some: PUBLIC_POST } })}`);
}

export async function insertImported(
  tx: Transaction,
  run: Run,
  member: SourceMember,
  hash?: string,
): Promise<number> {
  const { displayName, createdAt, email, username, roles = [], standing } = member;
  const roleIds = new Set<number>([ROLE.USER]);
  for (const role of roles)
    roleIds.add(typeof role === 'number' ? role : await roleNamed(tx, run, role));
  const id = await insertMember(tx, {
    displayName: isBlank(displayName) ? 'Unnamed' : cleanLine(displayName),
    createdAt,
    email,
    emailConfirmed: email !== undefined && !member.isUnconfirmed,
    handle: member.handle,
    bio: cleanText(member.bio ?? '').trim(),
    website: /^https?:\/\/[^\s\p{C}]{1,190}$/iu.exec(member.website ?? '')?.[0] ?? '',
    profileAudience: member.profileAudience,
    loginName: username && fold(username),
    hash,
    roleIds: [...roleIds],
    readAllAt: run.forum.now(),
    ...standing,
  });
  if (roleIds.size > 1) await noteStaff(tx, run, id, [...roleIds]);
  countAdded(run, 'member');
  return id;
}

/**
 * Never changes an account that is here. With `keepEveryone`, someone whose address or name is
 * another person's arrives without it, so that what they wrote has an author.
 */
async function writeMember(
  tx: Transaction,
  run: Run,
  member: SourceMember,
  hash: string | undefined,
  keepEveryone: boolean,
): Promise<number | undefined> {
  const name = member.username && fold(member.username);
  const holders = await tx.rows(select(
    pick(m, 'id', 'email', 'emailConfirmed', 'loginName'),
  )`FROM ${m}
    WHERE ${m.email} = ${member.email ?? ''} OR ${m.loginName} = ${name ?? ''}`);
  const holder = holders.find(({ email }) => email === member.email);
  const isNameTaken = holders.some(({ loginName }) => loginName === name);
  // An address that was never confirmed may be a stranger's, who must not be given their messages.
  const isSame = holder?.emailConfirmed && (!name || (holder.loginName ?? name) === name);
  if (isSame || (!keepEveryone && (holder ?? (isNameTaken && !member.email)))) {
    leaveOut(run, 'accounts that are here already, and stay as they are');
    return holder?.id;
  }
  if (holder) leaveOut(run, 'addresses that another account has');
  if (isNameTaken) leaveOut(run, 'user names that another account logs in with');
  return insertImported(
    tx,
    run,
    {
      ...member,
      email: holder ? undefined : member.email,
      username: isNameTaken ? undefined : member.username,
    },
    hash,
  );
}

export async function writeMembers(
  run: Run,
  members: Source<SourceMember>,
  keepEveryone = false,
): Promise<void> {
  for await (const batch of inBatches(members, stepSize(run.forum.db, 250))) {
    const keys = batch.flatMap(({ key, aliases = [] }) => [key, ...aliases]);
    const before = await readLedger(run.forum.db.read, run.origin, keys);
    const hashes = new Map<SourceMember, string | undefined>();
    for (const member of batch)
      if (!before.has(member.key.join())) hashes.set(member, await storedForm(run, member));
    await run.forum.db.write(async (tx) => {
      const ledger = await openLedger(tx, run.origin, keys);
      for (const member of batch) {
        if (!ledger.claim(member.key)) leaveOut(run, 'already imported');
        else {
          const id = await writeMember(tx, run, member, hashes.get(member), keepEveryone);
          if (!id) continue;
          ledger.set(member.key, id);
          ledger.alias(member.aliases, id);
        }
      }
      await ledger.save();
    });
  }
}

/** The ids here of those of these members who were imported and have not been deleted since. */
export async function livingMembers(
  db: Reader,
  find: (key: Key) => number | undefined,
  keys: Key[],
): Promise<(key?: Key) => number | undefined> {
  const ids = [...new Set(keys.flatMap((key) => find(key) ?? []))];
  const rows = await db.member.findMany({ where: { id: { in: ids } }, select: { id: true } });
  const living = new Set(rows.map(({ id }) => id));
  return (key) => (key && living.has(find(key) ?? 0) ? find(key) : undefined);
}

export async function memberIdsOf(db: Reader, run: Run, keys: Key[]): Promise<number[]> {
  const known = await readLedger(db, run.origin, keys);
  const idOf = await livingMembers(db, (key) => known.get(key.join()), keys);
  return [...new Set(keys.flatMap((key) => idOf(key) ?? []))];
}
