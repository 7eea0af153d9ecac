// An archive does not say who could read the list, so its mail goes to staff unless the owner says otherwise.

import type { Category } from '../../access/category-tree.js';
import { ROLE } from '../../access/permissions.js';
import { rightsOf } from '../../access/rights.js';
import type { Audience } from '../../access/visibility.js';
import { fold } from '../../content/text.js';
import { allAbilitiesFor, insertCategory } from '../../models/categories/insertion.js';
import { freeName } from '../writer/places.js';
import type { Run } from '../writer/run.js';
import { readSite } from '../../models/site/site.js';
import { audienceOf } from '../boards/access.js';

export interface Destination {
  audience: Audience;
  /** Unset until the category is made, which a run that adds nothing never does. */
  id?: number;
  make: () => Promise<number>;
}

const isForStaff = ({ own }: Category): boolean =>
  !own.isPublic &&
  own.grants.every(({ roleId }) => roleId === ROLE.MODERATOR || roleId === ROLE.ADMIN);

/** A category that the owner names keeps its own access. One that they do not name must be as closed as a new one. */
export async function destinationFor(
  { forum, tally }: Run,
  given: string | undefined,
  isPublic: boolean,
): Promise<Destination> {
  const site = await readSite(forum.db.read);
  const name = given ?? (isPublic ? 'General' : 'Mailing list');
  const known = site.categories.find(
    (each) =>
      !each.isHeading &&
      (given !== undefined || isPublic
        ? fold(each.name) === fold(name)
        : /^Mailing list( \d+)?$/.test(each.name) && isForStaff(each)),
  );
  const membersRead = rightsOf(site, [ROLE.USER]).categories.read.includes(known?.id ?? 0);
  const category = {
    name: freeName(
      name,
      site.categories.filter(({ parentId }) => !parentId),
    ),
    description: '',
    isPublic,
  };
  return {
    audience: audienceOf(known?.isPublic ?? isPublic, membersRead),
    id: known?.id,
    make() {
      if (!isPublic)
        tally.notes.push(
          `Only staff can read "${category.name}", as an archive does not say who could read the list. Open it under Administration, Categories.`,
        );
      const grants = allAbilitiesFor(isPublic ? ROLE.USER : ROLE.MODERATOR);
      return forum.db.write((tx) => insertCategory(tx, category, grants));
    },
  };
}
