import { parse } from '../models/core/fields.js';
import { findProfile, listProfiles, memberListForm } from '../models/members/authors.js';
import { findIcon } from '../models/members/icons.js';
import { listBlocked } from '../models/participants/blocks.js';
import { countsOf } from '../models/posts/counts.js';
import { recentPostsBy } from '../models/posts/reading.js';
import type { Controller } from '../web/context.js';
import { idOf, pageNumberOf } from '../web/params.js';
import { file, page } from '../web/replies.js';

export const index: Controller = async (context) => {
  const query = parse(memberListForm, context.query);
  const members = await listProfiles(context.forum, context.viewer, query, pageNumberOf(context));
  return page('profiles/index', { members, query });
};

export const show: Controller = async (context) => {
  const { forum, viewer } = context;
  const member = await findProfile(forum, viewer, idOf(context));
  const isBlocked = (await listBlocked(forum, viewer)).some(({ id }) => id === member.id);
  return page('profiles/show', {
    member,
    isBlocked,
    counts: await countsOf(forum, viewer, member.id),
    posts: await recentPostsBy(forum, viewer, member.id),
  });
};

export const icon: Controller = async (context) => {
  const { jpeg, version } = await findIcon(context.forum, context.viewer, idOf(context));
  return file({
    type: 'image/jpeg',
    content: jpeg,
    version,
    shared: !context.viewer.member,
  });
};
