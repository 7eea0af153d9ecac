import { z } from 'zod';
import { ABILITIES, type Ability, ROLE } from '../../access/permissions.js';
import { type Category, isGranted, withInherited } from '../../access/rights.js';
import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { found, invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { fold } from '../../content/text.js';
import { differences, staffAction } from '../audit/recording.js';
import { checkbox, description, id, line, many } from '../core/fields.js';
import type { Forum } from '../core/forum.js';
import { idempotently } from '../core/idempotency.js';
import { noteChangeOfSight } from '../following/batches.js';
import { endOutgrownLinks } from '../logins/tokens.js';
import { readSite, type Site } from '../site/site.js';
import { insertCategory } from './insertion.js';

const ELSEWHERE = 'Choose another category for its threads.';
const roleIds = many(id());

export const categoryForm = z.object({
  name: line(LIMITS.categoryName),
  description,
  isPublic: checkbox,
  read: roleIds,
  reply: roleIds,
  start: roleIds,
});
export const orderForm = z.object({ direction: z.enum(['up', 'down'], 'Choose one.') });
export const removalForm = z.object({ categoryId: id(ELSEWHERE) });

type CategoryInput = z.infer<typeof categoryForm>;

export function categoryIn(site: Site, id: number): Category {
  return found(site.categories.find((category) => category.id === id));
}

function checked(site: Site, input: CategoryInput, id?: number): Omit<Category, 'id'> {
  const { name, description, isPublic } = input;
  if (site.categories.some((other) => other.id !== id && fold(other.name) === fold(name))) {
    throw invalid({ name: say('Another category has this name.') });
  }
  const unknown = ABILITIES.find((ability) =>
    input[ability].some((roleId) => !site.roles.some(({ id }) => id === roleId)),
  );
  if (unknown) throw invalid({ [unknown]: say('One of these roles no longer exists.') });
  const mayRead = (roleId: number) =>
    isPublic ||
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
  const grants = site.roles.flatMap(({ id: roleId }) =>
    ABILITIES.filter((ability) => input[ability].includes(roleId)).map((ability) => ({
      roleId,
      ability,
    })),
  );
  return { name, description, isPublic, grants };
}

/** For the audit log. */
function described(
  site: Site,
  { name, description, isPublic, grants }: Omit<Category, 'id'>,
): object {
  const holders = (ability: Ability) =>
    site.roles.filter(({ id }) => isGranted({ grants }, id, ability)).map((role) => role.name);
  return {
    name,
    description,
    isPublic,
    ...Object.fromEntries(ABILITIES.map((ability) => [ability, holders(ability)])),
  };
}

export function createCategory(
  forum: Forum,
  viewer: Viewer,
  input: CategoryInput,
): Promise<number> {
  return staffAction(forum, viewer, 'categories.manage', (tx, note) =>
    idempotently(forum, tx, viewer, async () => {
      const { grants, ...category } = checked(await readSite(tx), input);
      await note('category.created', { detail: category.name });
      return insertCategory(tx, category, grants);
    }),
  );
}

export function editCategory(
  forum: Forum,
  viewer: Viewer,
  id: number,
  input: CategoryInput,
): Promise<void> {
  return staffAction(forum, viewer, 'categories.manage', async (tx, note) => {
    const site = await readSite(tx);
    const [before, after] = [categoryIn(site, id), checked(site, input, id)];
    await tx.category.update({
      where: { id },
      data: { ...after, grants: { deleteMany: {}, create: after.grants } },
    });
    await endOutgrownLinks(tx);
    await note('category.edited', {
      detail: `${before.name}; ${differences(described(site, before), described(site, after))}`,
    });
  });
}

export function moveCategory(
  forum: Forum,
  viewer: Viewer,
  id: number,
  { direction }: z.infer<typeof orderForm>,
): Promise<void> {
  return staffAction(forum, viewer, 'categories.manage', async (tx, note) => {
    const category = found(await tx.category.findUnique({ where: { id } }));
    const { position } = category;
    const neighbour = await tx.category.findFirst({
      where: { position: direction === 'up' ? { lt: position } : { gt: position } },
      orderBy: { position: direction === 'up' ? 'desc' : 'asc' },
    });
    if (neighbour) {
      await tx.category.update({ where: { id }, data: { position: neighbour.position } });
      await tx.category.update({ where: { id: neighbour.id }, data: { position } });
    }
    await note('category.moved', { detail: `${category.name}, ${direction}` });
  });
}

export function deleteCategory(
  forum: Forum,
  viewer: Viewer,
  id: number,
  { categoryId }: z.infer<typeof removalForm>,
): Promise<void> {
  return staffAction(forum, viewer, 'categories.manage', async (tx, note) => {
    const { name, threadCount, postCount } = found(await tx.category.findUnique({ where: { id } }));
    const heir = await tx.category.findUnique({ where: { id: categoryId } });
    if (!heir || heir.id === id) throw invalid({ categoryId: say(ELSEWHERE) });
    await noteChangeOfSight(
      forum,
      tx,
      { thread: { categoryId: id } },
      { from: id, to: categoryId },
    );
    await tx.thread.updateMany({ where: { categoryId: id }, data: { categoryId } });
    await tx.category.update({
      where: { id: categoryId },
      data: { threadCount: { increment: threadCount }, postCount: { increment: postCount } },
    });
    await tx.category.delete({ where: { id } });
    await note('category.deleted', { detail: `${name} → ${heir.name}` });
  });
}
