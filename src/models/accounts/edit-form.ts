import { z } from 'zod';
import { after, fromWallClock, MINUTE } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import {
  blankOr,
  checkbox,
  day,
  displayName,
  email,
  id,
  line,
  many,
  wallClock,
} from '../forms/fields.js';
import type { Changes } from './editing.js';

export function editForm(
  timeZone: string,
): z.ZodType<Changes & { lockedUntil: Date | null; lockReason: string }> {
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
