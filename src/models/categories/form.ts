// What the category form and the API say of a category, and whether that can hold.

import { z } from 'zod';
import { COLOURS, type Category, type CategorySettings } from '../../access/category-tree.js';
import { ABILITIES, ROLE, type Ability } from '../../access/permissions.js';
import { withInherited } from '../../access/rights.js';
import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { fold } from '../../content/text.js';
import { checkbox, description, id, line, many, onOrOff, paragraphs } from '../forms/fields.js';
import type { Site } from '../site/site.js';
import { narrowed } from './inherited-access.js';
import { checkParent } from './nesting.js';

const roleIds = many(id());

export const categoryForm = z.object({
  name: line(LIMITS.categoryName),
  description,
  isPublic: checkbox,
  read: roleIds,
  reply: roleIds,
  start: roleIds,
  parentId: z
    .preprocess((value) => (value === '' ? null : value), id().nullish())
    .describe(
      'Null puts it at the top. Only those who can read the parent can read it, and a move lets nobody new read it.',
    ),
  isHeading: onOrOff.describe('A heading groups other categories, and holds no threads.'),
  colour: z.enum(['', ...COLOURS], 'Choose from the list.').optional(),
  template: paragraphs(LIMITS.template)
    .optional()
    .describe('Markdown that a new thread starts with.'),
  moderatorIds: z
    .array(id(), 'This must be a list.')
    .max(LIMITS.categoryModerators, 'That is too many.')
    .optional()
    .describe('Members who moderate it and those below it, as far as they can read them.'),
});

export type CategoryInput = z.infer<typeof categoryForm>;

const ALL = [ROLE.USER];
const STAFF = [ROLE.MODERATOR];

/** What the form for a new category starts from. */
export const PRESETS = {
  public: { isPublic: true, read: ALL, reply: ALL, start: ALL },
  members: { isPublic: false, read: ALL, reply: ALL, start: ALL },
  announcements: { isPublic: true, read: ALL, reply: ALL, start: STAFF },
  staff: { isPublic: false, read: STAFF, reply: STAFF, start: STAFF },
};

/** Inside a restricted category, a new one starts with that one's access. */
export function accessInside(site: Site, parentId?: number): Pick<Category, 'isPublic' | 'grants'> {
  const open = { isPublic: true, grants: grantsOf(PRESETS.public) };
  return narrowed(site, { ...open, parentId: parentId ?? null });
}

export function grantsOf(holders: Record<Ability, number[]>): Category['grants'] {
  return ABILITIES.flatMap((ability) => holders[ability].map((roleId) => ({ roleId, ability })));
}

export function holdersOf({ grants }: Pick<Category, 'grants'>): Record<Ability, number[]> {
  const holding = (wanted: Ability) =>
    grants.filter(({ ability }) => ability === wanted).map(({ roleId }) => roleId);
  return { read: holding('read'), reply: holding('reply'), start: holding('start') };
}

function checkGrants(site: Site, input: CategoryInput): void {
  const unknown = ABILITIES.find((ability) =>
    input[ability].some((roleId) => !site.roles.some(({ id }) => id === roleId)),
  );
  if (unknown) throw invalid({ [unknown]: say('One of these roles no longer exists.') });

  const mayRead = (roleId: number) =>
    input.isPublic ||
    withInherited(site.roles, [roleId]).some(
      ({ id }) => id === ROLE.ADMIN || input.read.includes(id),
    );
  const blind = site.roles.find(
    ({ id }) => [...input.reply, ...input.start].includes(id) && !mayRead(id),
  );
  if (blind)
    throw invalid({
      read: say('{role} may write here but not read. Tick it here, or untick it below.', {
        role: blind.name,
      }),
    });
}

/** What the input leaves out stays as it was `before`. */
export function settingsFrom(
  site: Site,
  input: CategoryInput,
  before?: Category,
): CategorySettings {
  const { name, description, isPublic, parentId = before?.parentId ?? null } = input;
  checkParent(site.categories, parentId, before?.id);
  const siblings = site.categories.filter(
    (other) => other !== before && other.parentId === parentId,
  );
  if (siblings.some((other) => fold(other.name) === fold(name)))
    throw invalid({ name: say('Another category has this name.') });
  checkGrants(site, input);

  const wanted = {
    name,
    description,
    isPublic,
    parentId,
    isHeading: input.isHeading ?? before?.isHeading ?? false,
    colour: input.colour ?? before?.own.colour ?? '',
    template: input.template ?? before?.template ?? '',
    moderatorIds: [...new Set(input.moderatorIds ?? before?.moderatorIds)].sort((a, b) => a - b),
    grants: grantsOf(input),
  };
  return { ...wanted, ...narrowed(site, wanted, before) };
}
