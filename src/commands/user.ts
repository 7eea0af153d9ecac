import { text } from 'node:stream/consumers';
import { ROLE } from '../access/permissions.js';
import type { Account, Viewer } from '../access/viewer.js';
import { randomPassword } from '../base/digest.js';
import { fold } from '../content/text.js';
import { addForm, addMember, editMember } from '../models/accounts/editing.js';
import { recoverAccount, reviewAccess, type AccountAccess } from '../models/accounts/recovery.js';
import { displayName, email, parse, password } from '../models/forms/fields.js';
import { publicUrl, type Forum } from '../models/forum.js';
import { isInDirectory } from '../models/logins/identity-sources.js';
import { rescue } from '../models/logins/own-logins.js';
import { clearSecondFactor } from '../models/logins/second-factor.js';
import { findAccount, named } from '../models/members/lookup.js';
import { exportMembers, memberFilter } from '../models/members/member-list.js';
import { shellViewer } from '../models/members/viewers.js';
import { setForm, setPassword } from '../models/passwords/changes.js';
import { currentSite } from '../models/site/site.js';
import { checked, withForum } from './running.js';

interface Options {
  name?: string;
  role?: string[];
  passwordStdin?: boolean;
  secondFactor?: boolean;
}

/** Never an argument, which other users of the machine could read. One that is printed is only for getting in. */
async function passwordFor({
  passwordStdin,
}: Options): Promise<{ password: string; mustChange: boolean; shown: string }> {
  if (passwordStdin)
    return {
      password: checked(
        'the password',
        password,
        (await text(process.stdin)).replace(/\r?\n$/, ''),
      ),
      mustChange: false,
      shown: '',
    };
  const made = randomPassword();
  return {
    password: made,
    mustChange: true,
    shown: ` They must change it when they log in. Password: ${made}`,
  };
}

async function roleNamed(forum: Forum, name: string): Promise<number> {
  const { roles } = await currentSite(forum);
  const role = roles.find((role) => fold(role.name) === fold(name));
  if (!role)
    throw new Error(
      `There is no role ${name}. The roles are ${roles.map((role) => role.name).join(', ')}.`,
    );
  return role.id;
}

/** What to add to a command's output in a forum whose own passwords are turned off. */
async function rescued(forum: Forum, memberId: number): Promise<string> {
  return (await rescue(forum, memberId))
    ? `Passwords are turned off, but this one works for a day, at ${publicUrl(forum, '/login?rescue')}\n`
    : '';
}

function withMember(
  name: string,
  work: (forum: Forum, viewer: Viewer, member: Account) => Promise<string>,
): Promise<void> {
  return withForum(async (forum) => {
    const member = await findAccount(forum.db.read, named(name));
    if (!member) throw new Error(`No member has the address or handle ${name}.`);
    console.log(await work(forum, await shellViewer(forum), member));
  });
}

export function create(address: string, options: Options): Promise<void> {
  return withForum(async (forum) => {
    const { password, mustChange, shown } = await passwordFor(options);
    const roleIds = [
      ROLE.USER,
      ...(await Promise.all((options.role ?? []).map((name) => roleNamed(forum, name)))),
    ];
    const input = {
      email: checked(address, email, address),
      password,
      passwordExpired: mustChange,
      displayName: checked(
        'the display name (--name)',
        displayName,
        options.name ?? address.replace(/@.*/, ''),
      ),
      roleIds: roleIds.map(String),
    };
    const id = await addMember(forum, await shellViewer(forum), parse(addForm, input));
    console.log(`${await rescued(forum, id)}Created ${address}.${shown}`);
  });
}

export function list(): Promise<void> {
  return withForum(async (forum) => {
    const batches = await exportMembers(forum, await shellViewer(forum), memberFilter.parse({}));
    for await (const rows of batches) for (const row of rows) console.log(row.join('\t'));
  });
}

export function resetPassword(name: string, options: Options): Promise<void> {
  return withMember(name, async (forum, viewer, { id, handle }) => {
    if (await isInDirectory(forum.config, forum.db.read, id))
      throw new Error(
        `The password of @${handle} is kept in the directory. To get in without that, make another account: stoa user create ADDRESS --role ADMIN`,
      );
    const { shown, ...input } = await passwordFor(options);
    await setPassword(forum, viewer, id, parse(setForm, input));
    if (options.secondFactor) await clearSecondFactor(forum, viewer, id);
    return `${await rescued(forum, id)}@${handle} has a new password.${shown}`;
  });
}

function describeAccess({ member, ways, addressChangedAt }: AccountAccess): string {
  const lines = ways.flatMap(({ label, items }) =>
    items.map((item) => `  ${label}${item && `: ${item}`}`),
  );
  const changed = addressChangedAt ? `, last changed ${addressChangedAt.toISOString()}` : '';
  const address = member.email
    ? `The address is ${member.email}${changed}. Whoever reads its mail can get in; if it is not the owner’s, use --email.`
    : 'The account has no address.';
  return `${lines.join('\n') || '  None'}\n${address}`;
}

export function revokeWaysIn(
  name: string,
  options: { email?: string; dryRun?: boolean },
): Promise<void> {
  return withMember(name, async (forum, viewer, { id, handle }) => {
    const address = options.email && checked('--email', email, options.email);
    if (options.dryRun)
      return `The ways into @${handle}:\n${describeAccess(await reviewAccess(forum, viewer, id))}`;
    const { resetLink, ...access } = await recoverAccount(forum, viewer, id, { email: address });
    return `Removed these ways into @${handle}:\n${describeAccess(access)}\n${await rescued(forum, id)}Give the owner this link, which works once, for a day:\n${resetLink}`;
  });
}

export function grant(name: string, role: string): Promise<void> {
  return withMember(name, async (forum, viewer, { id, handle, roleIds }) => {
    await editMember(forum, viewer, id, {
      roleIds: [...new Set([...roleIds, await roleNamed(forum, role)])],
    });
    return `@${handle} has the role ${role}.`;
  });
}

export function unlock(name: string): Promise<void> {
  return withMember(name, async (forum, viewer, { id, handle }) => {
    await editMember(forum, viewer, id, {
      pending: false,
      disabled: false,
      leftDirectory: false,
      suspendedUntil: null,
      suspensionReason: '',
      expiresAt: null,
    });
    return `@${handle} can log in.`;
  });
}
