// The questions that an owner adds to members' profiles.

import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { conflict, found, invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { fold } from '../../content/text.js';
import type { Prisma } from '../../db/database.js';
import { differences, staffAction } from '../audit/recording.js';
import { line, lines, onOrOff } from '../forms/fields.js';
import { idempotently } from '../forms/idempotency.js';
import type { Forum } from '../forum.js';
import { readSite, type ProfileField, type Site } from '../site/site.js';

export const FIELD_KINDS = ['text', 'choice', 'date'] as const;

export const AT_REGISTRATION = ['no', 'optional', 'required'] as const;

export const profileFieldForm = z.object({
  name: line(LIMITS.profileFieldName),
  kind: z.enum(FIELD_KINDS, 'Choose one.'),
  choices: lines(line(LIMITS.listEntry), LIMITS.profileChoices),
  isPublic: onOrOff.describe(
    'Otherwise only the member and staff see it. Answers that were given then stay so.',
  ),
  atRegistration: z.enum(AT_REGISTRATION, 'Choose one.').optional(),
});

type Input = z.infer<typeof profileFieldForm>;

export function profileFieldIn({ profileFields }: Site, id: number): ProfileField {
  return found(profileFields.find((field) => field.id === id));
}

function columnsOf(
  site: Site,
  input: Partial<Input>,
  before?: ProfileField,
): Omit<Prisma.ProfileFieldModel, 'id'> {
  const { name = found(before).name, kind = found(before).kind } = input;
  const choices = kind === 'choice' ? [...new Set(input.choices ?? before?.choices)] : [];
  if (site.profileFields.some((other) => other !== before && fold(other.name) === fold(name)))
    throw invalid({ name: say('Another field has this name.') });
  // Those of a field that was a choice until now may be left standing.
  if (kind !== 'choice' && input.choices?.some((choice) => !before?.choices.includes(choice)))
    throw invalid({
      choices: say('Only a choice from a list has choices. Change the kind, or empty this.'),
    });
  if (kind === 'choice' && choices.length === 0)
    throw invalid({ choices: say('This cannot be empty.') });
  return {
    name,
    kind,
    choices: choices.join('\n'),
    isPublic: input.isPublic ?? before?.isPublic ?? false,
    atRegistration: input.atRegistration ?? before?.atRegistration ?? 'no',
  };
}

export function createProfileField(forum: Forum, viewer: Viewer, input: Input): Promise<number> {
  return staffAction(forum, viewer, 'settings.manage', (tx, audit) =>
    idempotently(forum, tx, viewer, async () => {
      const site = await readSite(tx);
      if (site.profileFields.length >= LIMITS.profileFields)
        throw conflict(
          say('A forum can have at most {max} profile fields.', { max: LIMITS.profileFields }),
        );
      await audit('profile-field.created', { detail: input.name });
      return (await tx.profileField.create({ data: columnsOf(site, input) })).id;
    }),
  );
}

export function editProfileField(
  forum: Forum,
  viewer: Viewer,
  id: number,
  input: Partial<Input>,
): Promise<void> {
  return staffAction(forum, viewer, 'settings.manage', async (tx, audit) => {
    const site = await readSite(tx);
    const before = profileFieldIn(site, id);
    const data = columnsOf(site, input, before);
    if (
      data.kind !== before.kind &&
      (await tx.profileValue.count({ where: { fieldId: id }, take: 1 }))
    )
      throw invalid({ kind: say('Members have filled this in, so its kind cannot change.') });
    await tx.profileField.update({ where: { id }, data });
    await audit('profile-field.edited', {
      detail: `${before.name}; ${differences({ ...before, choices: before.choices.join('\n') }, data)}`,
    });
  });
}

/** With all that members have filled in. */
export function deleteProfileField(forum: Forum, viewer: Viewer, id: number): Promise<void> {
  return staffAction(forum, viewer, 'settings.manage', async (tx, audit) => {
    await audit('profile-field.deleted', { detail: profileFieldIn(await readSite(tx), id).name });
    await tx.profileField.delete({ where: { id } });
  });
}
