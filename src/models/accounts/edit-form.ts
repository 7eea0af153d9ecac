import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Account } from '../../access/viewer.js';
import { after, fromWallClock, MINUTE, toWallClock } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import {
  anyText,
  blankOr,
  checkbox,
  day,
  displayName,
  email,
  id,
  line,
  many,
  parse,
  wallClock,
} from '../core/fields.js';
import type { Changes } from './editing.js';

function editForm(timeZone: string): z.ZodType<Changes> {
  const instant = (text: string) => fromWallClock(text, timeZone);
  const endOf = (date: string) => after(instant(`${date}T23:59`), MINUTE - 1);
  return z
    .object({
      displayName,
      email: blankOr(email).transform((address) => address ?? null),
      roleIds: many(id()),
      removeIcon: checkbox,
      removeBio: checkbox,
      disabled: checkbox,
      passwordExpired: checkbox,
      lockedUntil: blankOr(wallClock).transform((text) => (text ? instant(text) : null)),
      lockReason: line({ ...LIMITS.reason, min: 0 }).default(''),
      expiresAt: blankOr(day).transform((last) => (last ? endOf(last) : null)),
    })
    .refine(({ lockedUntil, lockReason }) => !lockedUntil || lockReason, {
      path: ['lockReason'],
      error: 'Give the reason for the suspension.',
    });
}

/** An account as its form shows it. The form sends this back as JSON, in `shown`. */
export function valuesOf(account: Account, timeZone: string): object {
  const {
    displayName,
    email,
    roleIds,
    disabled,
    passwordExpired,
    lockedUntil,
    lockReason,
    expiresAt,
  } = account;
  return {
    displayName,
    email: email ?? '',
    roleIds: roleIds.map(String),
    disabled,
    passwordExpired,
    lockedUntil: lockedUntil ? toWallClock(lockedUntil, timeZone) : '',
    lockReason,
    expiresAt: expiresAt ? toWallClock(expiresAt, timeZone).slice(0, 10) : '',
  };
}

function shownIn(body: Record<string, unknown>, schema: z.ZodType<Changes>): Changes {
  try {
    return schema.parse(JSON.parse(anyText.parse(body.shown)));
  } catch {
    return {};
  }
}

/** Only what was changed in the form, so that saving it does not undo what others did meanwhile. */
export function changesIn(body: Record<string, unknown>, timeZone: string): Changes {
  const schema = editForm(timeZone);
  const shown = shownIn(body, schema);
  return Object.fromEntries(
    Object.entries(parse(schema, body)).filter(
      ([name, value]) => !isDeepStrictEqual(value, shown[name as keyof Changes]),
    ),
  );
}
