// A category is kept closed by those above it. Its own access takes that over when it is made, and
// when it moves, so that no move lets anyone new read it.

import { trailTo, type Category, type CategorySettings } from '../../access/category-tree.js';
import { ABILITIES, ROLE, type Ability } from '../../access/permissions.js';
import { isGranted, withInherited, type Rules } from '../../access/rights.js';

type Access = Pick<CategorySettings, 'isPublic' | 'grants'>;

/** Whether a member with this role has the ability there, whatever lies above. */
export function admits(
  { roles }: Rules,
  access: Access,
  roleId: number,
  ability: Ability = 'read',
): boolean {
  return (
    (ability === 'read' && access.isPublic) ||
    withInherited(roles, [ROLE.USER, roleId]).some(({ id }) => isGranted(access, id, ability))
  );
}

/** Leaves only what holds for those who also read all the `gates`. */
function behind(rules: Rules, access: Access, gates: Category[]): Access {
  const closed = gates.filter(({ own }) => !own.isPublic);
  const passes = (roleId: number) => closed.every(({ own }) => admits(rules, own, roleId));
  if (
    closed.length === 0 ||
    (!access.isPublic && access.grants.every(({ roleId }) => passes(roleId)))
  )
    return access;
  const grants = ABILITIES.flatMap((ability) => {
    const holders = rules.roles.filter(
      ({ id }) => id !== ROLE.ADMIN && passes(id) && admits(rules, access, id, ability),
    );
    return holders
      .filter(({ parentId }) => !holders.some(({ id }) => id === parentId))
      .map(({ id }) => ({ roleId: id, ability }));
  });
  return { isPublic: false, grants };
}

/** A box that is ticked together with a move is the owner's choice, and holds. */
export function narrowed(
  rules: Rules,
  wanted: Access & Pick<CategorySettings, 'parentId'>,
  before?: Category,
): Access {
  const parent = rules.categories.find(({ id }) => id === wanted.parentId);
  const above = parent ? trailTo(rules.categories, parent) : [];
  const { isPublic, grants } = wanted;
  if (!before) return behind(rules, { isPublic, grants }, above);

  const left = trailTo(rules.categories, before).filter(
    (each) => each !== before && !above.includes(each),
  );
  if (isPublic && !before.own.isPublic) return { isPublic, grants };
  const kept = behind(rules, { isPublic, grants }, left);
  const chosen = grants.filter(
    ({ roleId, ability }) =>
      isGranted(wanted, roleId, 'read') &&
      !isGranted(before, roleId, 'read') &&
      !isGranted(kept, roleId, ability as Ability),
  );
  return { isPublic: kept.isPublic, grants: [...kept.grants, ...chosen] };
}
