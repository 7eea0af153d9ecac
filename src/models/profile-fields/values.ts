// What members fill in. Forms and the API name a field `field7`, by its id.

import { z } from 'zod';
import { OF_STAFF } from '../../access/permissions.js';
import { can, type Viewer } from '../../access/viewer.js';
import { LIMITS } from '../../config/limits.js';
import type { Reader, Transaction } from '../../db/database.js';
import { day, id, line, many, parse } from '../forms/fields.js';
import type { ProfileField, Site } from '../site/site.js';

export interface FieldValue {
  value: string;
  /** Whether its field was public when it was given. */
  isPublic: boolean;
}

/** By field id. An empty value takes the stored one away. */
export type FieldValues = Map<number, FieldValue>;

/** `isKeptBack` is a value that was given for staff alone, in a field that has become public since. */
export type FilledField = ProfileField & { value: string; isKeptBack: boolean };

export const publishing = z.object({
  publishedFieldIds: many(id()).describe(
    'Shows answers that you gave while their field was for staff alone.',
  ),
});

function schemaFor({ kind, choices }: ProfileField, stored: string): z.ZodType<string> {
  if (kind === 'text') return line(LIMITS.profileValue);
  const isValid = (value: string) =>
    kind === 'date' ? day.safeParse(value).success : choices.includes(value);
  // A choice that the owner has dropped stays with those who made it.
  return line(LIMITS.profileValue).refine(
    (value) => value === '' || value === stored || isValid(value),
    kind === 'date' ? 'Enter a date, like 2031-05-04.' : 'Choose from the list.',
  );
}

/**
 * Checks a form together with these fields, so that it shows all its faults at once. A field that is
 * left out stays as it is, unless a new member must fill it in.
 */
export function parseWithValues<T extends object>(
  form: z.ZodType<T>,
  fields: (ProfileField | FilledField)[],
  input: unknown,
): T & { values: FieldValues } {
  const shape = fields.map((field) => {
    const isNew = !('value' in field);
    const schema = schemaFor(field, isNew ? '' : field.value);
    const isRequired = isNew && field.atRegistration === 'required';
    return [
      `field${field.id}`,
      isRequired ? schema.refine(Boolean, 'Fill in this field.') : schema.optional(),
    ] as const;
  });
  const given = parse(z.intersection(form, z.object(Object.fromEntries(shape))), input);
  const { publishedFieldIds } = parse(publishing, input);
  const values = fields.flatMap((field) => {
    const [stored, isKeptBack] = 'value' in field ? [field.value, field.isKeptBack] : ['', false];
    const value = given[`field${field.id}`] ?? stored;
    const isPublished = isKeptBack && publishedFieldIds.includes(field.id);
    // A value that is only sent again stays as public, or as private, as it was given.
    if (value === stored && !isPublished) return [];
    return [[field.id, { value, isPublic: field.isPublic }] as const];
  });
  return { ...parse(form, input), values: new Map(values) };
}

export function askedAtRegistration({ profileFields }: Site): ProfileField[] {
  return profileFields.filter(({ atRegistration }) => atRegistration !== 'no');
}

export async function storeValues(
  tx: Transaction,
  memberId: number,
  values: FieldValues,
): Promise<void> {
  if (values.size === 0) return;
  // One may have been deleted since the form was checked.
  const fields = await tx.profileField.findMany({
    where: { id: { in: [...values.keys()] } },
    select: { id: true },
  });
  await tx.profileValue.deleteMany({ where: { memberId, fieldId: { in: [...values.keys()] } } });
  await tx.profileValue.createMany({
    data: [...values]
      .map(([fieldId, value]) => ({ memberId, fieldId, ...value }))
      .filter(({ fieldId, value }) => value && fields.some(({ id }) => id === fieldId)),
  });
}

/** The fields that the viewer may see of this member, with empty values for those that are not filled in. */
export async function filledFieldsOf(
  db: Reader,
  site: Site,
  viewer: Viewer,
  member: { id: number; isWithheld?: boolean },
): Promise<FilledField[]> {
  const seesAll = member.id === viewer.member?.id || can(viewer, OF_STAFF);
  const fields = site.profileFields.filter(
    ({ isPublic }) => seesAll || (isPublic && !member.isWithheld),
  );
  const rows =
    fields.length > 0 ? await db.profileValue.findMany({ where: { memberId: member.id } }) : [];
  return fields.map((field) => {
    const row = rows.find(({ fieldId }) => fieldId === field.id);
    const isKeptBack = field.isPublic && row?.isPublic === false;
    if (isKeptBack && !seesAll) return { ...field, value: '', isKeptBack: false };
    return { ...field, value: row?.value ?? '', isKeptBack };
  });
}
