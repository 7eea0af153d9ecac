import { z } from 'zod';
import { ROLE } from '../../access/permissions.js';
import { LIMITS } from '../../config/limits.js';
import { cleanLine, fold } from '../../content/text.js';
import { blankOr, email, line } from '../../models/forms/fields.js';
import type { SourceMember } from '../writer/members.js';

/** One account as its source gives it, and where that is. */
export interface Entry {
  place: string;
  cells: Partial<Record<Field, string>>;
  problem?: string;
}

/** The names that a column goes by, without case, spaces or punctuation. */
const NAMES = {
  email: /^(e?mail|emailaddress|useremail)$/,
  username: /^(username|user|login|loginname|userlogin)$/,
  displayName: /^(displayname|name|fullname)$/,
  password: /^(password|passwordhash|passwd)$/,
  enabled: /^(enabled|active|isenabled|isactive)$/,
  roles: /^(roles?|authorit(y|ies))$/,
};

export type Field = keyof typeof NAMES;

export function fieldNamed(heading: string): Field | undefined {
  const name = fold(heading).replace(/[^a-z]/g, '');
  return (Object.keys(NAMES) as Field[]).find((field) => NAMES[field].test(name));
}

const BUILT_IN: [RegExp, number][] = [
  [/^admin(istrator)?s?$/i, ROLE.ADMIN],
  [/^mod(erator)?s?$/i, ROLE.MODERATOR],
  [/^(user|member)s?$/i, ROLE.USER],
];

function rolesIn(text: string): (number | string)[] {
  const names = text
    .split(/[,;|\n]|\s(?=ROLE_)/i)
    .map((name) => cleanLine(name).replace(/^ROLE_/i, ''))
    .filter(Boolean);
  return names.map((name) => BUILT_IN.find(([pattern]) => pattern.test(name))?.[1] ?? name);
}

const trimmed = <T>(schema: z.ZodType<T>) =>
  z.preprocess((text) => (typeof text === 'string' ? text.trim() : text), blankOr(schema));

const account = z
  .object({
    email: trimmed(email),
    username: trimmed(line(LIMITS.address)),
    displayName: trimmed(z.string()),
    // The spaces at the end of a plain password may be part of it.
    password: z
      .string()
      .default('')
      .transform((text) =>
        text.trimStart().startsWith('{noop}') ? text.trimStart() : text.trim(),
      ),
    enabled: trimmed(
      z.stringbool({
        truthy: ['true', 'yes', '1', 'y', 't', 'on'],
        falsy: ['false', 'no', '0', 'n', 'f', 'off'],
        error: 'Use yes, no, true, false, 1 or 0.',
      }),
    ),
    roles: z.string().default('').transform(rolesIn),
  })
  .refine((given) => given.email ?? given.username, {
    path: ['email'],
    error: 'Give an e-mail address or a user name.',
  });

/** The member, or what is wrong with the entry. */
export function memberIn({ cells, problem }: Entry, createdAt: Date): SourceMember | string {
  const { data, error } = account.safeParse(cells);
  if (problem ?? error)
    return (
      problem ??
      error?.issues.map(({ path, message }) => `${String(path[0])}: ${message}`).join(' ') ??
      ''
    );
  const { username, password, roles, enabled = true } = data;
  const address = data.email ?? email.safeParse(username).data;
  return {
    key: ['user', address ?? fold(username ?? '')],
    email: address,
    username,
    displayName: data.displayName ?? (username ?? address ?? '').replace(/(?<=.)@.*/, ''),
    password,
    roles,
    // A list of accounts does not say that anyone else could see it.
    profileAudience: 'members',
    createdAt,
    standing: { disabled: !enabled },
  };
}
