import { ROLE } from '../../access/permissions.js';
import { LIMITS } from '../../config/limits.js';
import { cleanLine } from '../../content/text.js';
import { writeCategory, type SourceCategory } from '../writer/places.js';
import { canRead, grantMaker } from './access.js';
import type { Cohort, Membership } from './members.js';
import type { Board, Places, Rules } from './software.js';
import { below, growTree, type Branch } from './tree.js';

type Access = Pick<SourceCategory, 'isPublic' | 'grants'>;

/** A heading is seen by those who see something under it. */
function ofHeading(children: Access[]): Access {
  const readers = children.flatMap(({ grants }) =>
    grants.filter(({ ability }) => ability === 'read'),
  );
  return {
    isPublic: children.some(({ isPublic }) => isPublic),
    grants: [...new Map(readers.map((grant) => [grant.roleId, grant])).values()],
  };
}

/** A moderator here also moderates below, where they would see held and removed posts that the board kept from them. */
function moderatorsOf(
  { run }: Board,
  branch: Branch,
  cohorts: Cohort[],
  above: Cohort[],
): Cohort[] {
  const { forum } = branch;
  const wanted = cohorts.filter(
    (cohort) =>
      !above.includes(cohort) &&
      !cohort.roleIds.includes(ROLE.MODERATOR) &&
      forum.allows(cohort.person, 'moderate'),
  );
  const fitting = wanted.filter((cohort) =>
    below(branch).every(
      ({ forum }) =>
        forum.isHeading || !canRead(forum, cohort) || forum.allows(cohort.person, 'moderate'),
    ),
  );
  const isCrowd = fitting.flatMap(({ userIds }) => userIds).length > LIMITS.categoryModerators;
  if (isCrowd || fitting.length < wanted.length)
    run.tally.notes.push(
      `Choose the moderators of "${cleanLine(forum.name)}". Some were left out, as ${isCrowd ? `it had more than ${LIMITS.categoryModerators}` : 'they would also moderate the categories under it'}.`,
    );
  return isCrowd ? [] : fitting;
}

/** `guarded` are the categories in which some readers could not download files. */
export async function importForums(
  board: Board,
  rules: Rules,
  membership: Membership,
): Promise<Places & { guarded: number[] }> {
  const { run, key } = board;
  const { cohorts } = membership;
  const grantsFor = grantMaker(board, rules, membership);
  const access = new Map<Branch, Access>();
  async function workOut(branch: Branch): Promise<Access> {
    const { forum, children } = branch;
    const ofChildren = [];
    for (const child of children) ofChildren.push(await workOut(child));
    const own =
      forum.isHeading && children.length > 0
        ? ofHeading(ofChildren)
        : { isPublic: forum.isPublic, grants: await grantsFor(forum) };
    access.set(branch, own);
    return own;
  }

  const categoryIds = new Map<number | string, number | undefined>();
  const guarded: number[] = [];
  async function write(
    branch: Branch,
    parentId?: number,
    moderating: Cohort[] = [],
  ): Promise<void> {
    const { id, name, description, template, isHeading, closedFor, allows } = branch.forum;
    const moderators = moderatorsOf(board, branch, cohorts, moderating);
    const categoryId = await writeCategory(run, {
      key: key('forum', id),
      name,
      description,
      template,
      isHeading,
      parentId,
      ...(access.get(branch) as Access),
      moderators: moderators.flatMap(({ userIds }) => userIds.map((userId) => key('user', userId))),
    });
    if (!isHeading) categoryIds.set(id, categoryId);
    if (
      categoryId &&
      cohorts.some(({ person }) => allows(person, 'read') && !allows(person, 'download'))
    )
      guarded.push(categoryId);
    if (closedFor && !isHeading)
      run.tally.notes.push(
        `Fewer can read "${cleanLine(name)}" than before, because ${closedFor}. Set its access.`,
      );
    for (const child of branch.children)
      await write(child, categoryId, [...moderating, ...moderators]);
  }
  for (const branch of growTree(rules, cohorts, run.tally.notes)) {
    await workOut(branch);
    await write(branch);
  }

  async function placeStrays(): Promise<void> {
    const strays = { name: 'Without a forum', description: '', isPublic: false, grants: [] };
    categoryIds.set(0, await writeCategory(run, { key: key('forum', 0), ...strays }));
    run.tally.notes.push(
      `Threads that were in no forum are in "${strays.name}", for administrators to move.`,
    );
  }
  return {
    guarded,
    async of(forumId) {
      if (!categoryIds.has(forumId) && !categoryIds.has(0)) await placeStrays();
      return categoryIds.get(categoryIds.has(forumId) ? forumId : 0);
    },
    membersWho: (test) => cohorts.flatMap(({ person, userIds }) => (test(person) ? userIds : [])),
  };
}
