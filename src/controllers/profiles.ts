import { isSilenced, isSuspended } from '../access/standing.js';
import { can, memberOf } from '../access/viewer.js';
import { parse } from '../models/forms/fields.js';
import { findIcon } from '../models/members/icons.js';
import { accountById } from '../models/members/lookup.js';
import { isLimited } from '../models/members/newcomers.js';
import { findProfile, listProfiles, memberListForm } from '../models/members/profiles.js';
import { listBlocked } from '../models/participants/blocks.js';
import { countsOf } from '../models/posts/counts.js';
import { removedPostsOf } from '../models/posts/own-removed.js';
import { recentPostsBy } from '../models/posts/reading.js';
import { filledFieldsOf } from '../models/profile-fields/values.js';
import type { Controller } from '../web/context.js';
import { file, page } from '../web/results.js';

export const index: Controller = async (context) => {
  const query = parse(memberListForm, context.query);
  const members = await listProfiles(context.forum, context.viewer, query, context.pageNumber);
  return page('profiles/index', { members, query });
};

export const show: Controller = async ({ forum, site, viewer, pathId }) => {
  const member = await findProfile(forum, viewer, pathId());
  const isOwn = member.id === viewer.member?.id;
  const isBlocked = (await listBlocked(forum, viewer)).some(({ id }) => id === member.id);
  const account = can(viewer, 'members.suspend') && (await accountById(forum.db.read, member.id));
  return page('profiles/show', {
    isOwn,
    member,
    fields: await filledFieldsOf(forum.db.read, site, viewer, member),
    isBlocked,
    isSuspended: account && isSuspended(account, forum.now()),
    isSilenced: account && isSilenced(account, forum.now()),
    isLimited: isOwn && isLimited(forum, site, memberOf(viewer)),
    hasRemoved: isOwn && (await removedPostsOf(forum, viewer, {}, { take: 1 })).length > 0,
    counts: await countsOf(forum, viewer, member.id),
    posts: await recentPostsBy(forum, viewer, member.id),
  });
};

export const icon: Controller = async ({ forum, viewer, pathId }) => {
  const { jpeg, version } = await findIcon(forum, viewer, pathId());
  return file({
    type: 'image/jpeg',
    content: jpeg,
    version,
    shared: !viewer.member,
  });
};
