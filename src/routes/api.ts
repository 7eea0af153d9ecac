import * as attachments from '../controllers/api/attachments.js';
import * as categories from '../controllers/api/categories.js';
import * as conversations from '../controllers/api/conversations.js';
import { describing } from '../controllers/api/description.js';
import * as digests from '../controllers/api/digests.js';
import * as drafts from '../controllers/api/drafts.js';
import * as following from '../controllers/api/following.js';
import * as groupRoles from '../controllers/api/group-roles.js';
import * as invitations from '../controllers/api/invitations.js';
import * as jobs from '../controllers/api/jobs.js';
import * as logins from '../controllers/api/logins.js';
import * as people from '../controllers/api/members.js';
import * as moderation from '../controllers/api/moderation.js';
import * as notifications from '../controllers/api/notifications.js';
import * as polls from '../controllers/api/polls.js';
import * as posts from '../controllers/api/posts.js';
import * as profileFields from '../controllers/api/profile-fields.js';
import * as reactions from '../controllers/api/reactions.js';
import * as records from '../controllers/api/records.js';
import * as roles from '../controllers/api/roles.js';
import * as search from '../controllers/api/search.js';
import * as settings from '../controllers/api/settings.js';
import * as threads from '../controllers/api/threads.js';
import * as webhooks from '../controllers/api/webhooks.js';
import * as wording from '../controllers/api/wording.js';
import { LOGO_NAMES, LOGOS } from '../models/settings/logos.js';
import { endpoint, type Endpoint } from '../web/api/endpoint.js';
import { anyone, may, members, readers } from '../web/route.js';
import {
  categoryManagers,
  noteKeepers,
  postModerators,
  roleManagers,
  settingsManagers,
  suspenders,
  threadModerators,
  writers,
} from './rules.js';

const description = describing(() => endpoints);

/** Under `/api/v1`. None of these reads a cookie, so none takes a CSRF token. */
export const endpoints: Endpoint[] = [
  endpoint('get', '/openapi.json', anyone, description),
  endpoint('post', '/login', anyone, logins.create),
  endpoint('post', '/login/code', anyone, logins.requestCode),
  endpoint('post', '/refresh', anyone, logins.refresh),
  endpoint('post', '/logout', anyone, logins.end),

  endpoint('get', '/me', members, people.showMe),
  endpoint('patch', '/me', members, people.updateMe),
  endpoint('put', '/me/icon', members, people.updateIcon),
  endpoint('delete', '/me/icon', members, people.removeIcon),
  endpoint('delete', '/me/bounce', members, people.resume),
  endpoint('get', '/members', members, people.index),
  endpoint('get', '/members/:id', readers, people.show),

  endpoint('get', '/categories', readers, categories.index),
  endpoint('post', '/categories', categoryManagers, categories.create),
  endpoint('get', '/categories/:id', readers, categories.show),
  endpoint('patch', '/categories/:id', categoryManagers, categories.update),
  endpoint('delete', '/categories/:id', categoryManagers, categories.destroy),
  endpoint('get', '/roles', may('categories.manage', 'roles.manage'), roles.index),
  endpoint('post', '/roles', roleManagers, roles.create),
  endpoint('get', '/roles/:id', roleManagers, roles.show),
  endpoint('patch', '/roles/:id', roleManagers, roles.update),

  endpoint('get', '/threads', readers, threads.index),
  endpoint('post', '/threads', writers, threads.create),
  endpoint('get', '/threads/similar', readers, search.similar),
  endpoint('get', '/threads/:id', readers, threads.show),
  endpoint('get', '/threads/:id/related', readers, search.related),
  endpoint('patch', '/threads/:id', members, threads.update),
  endpoint('delete', '/threads/:id', members, threads.destroy),
  endpoint('get', '/threads/:id/posts', readers, posts.index),
  endpoint('post', '/threads/:id/posts', writers, posts.create),
  endpoint('get', '/posts/:id', readers, posts.show),
  endpoint('patch', '/posts/:id', members, posts.update),
  endpoint('delete', '/posts/:id', members, posts.destroy),
  endpoint('put', '/posts/:id/like', writers, posts.like),
  endpoint('delete', '/posts/:id/like', writers, posts.unlike),
  endpoint('get', '/posts/:id/likes', readers, posts.likers),
  endpoint('put', '/posts/:id/reactions/:emoji', writers, reactions.create),
  endpoint('delete', '/posts/:id/reactions/:emoji', writers, reactions.destroy),
  endpoint('put', '/posts/:id/bookmark', members, posts.bookmark),
  endpoint('delete', '/posts/:id/bookmark', members, posts.unbookmark),
  endpoint('get', '/bookmarks', members, posts.bookmarks),
  endpoint('get', '/drafts', members, drafts.index),
  endpoint('delete', '/drafts/:draftId', members, drafts.discard),
  endpoint('get', '/threads/:id/draft', members, drafts.showReply),
  endpoint('put', '/threads/:id/draft', members, drafts.saveReply),
  endpoint('delete', '/threads/:id/draft', members, drafts.discardReply),
  endpoint('put', '/threads/:id/vote', writers, polls.cast),
  endpoint('put', '/posts/:id/answer', members, posts.accept),
  endpoint('delete', '/posts/:id/answer', members, posts.reject),

  endpoint('post', '/attachments', may('posts.attach'), attachments.create),
  endpoint('get', '/attachments/:id', readers, attachments.show),
  endpoint('get', '/attachments/:id/content', readers, attachments.content),
  endpoint('delete', '/attachments/:id', members, attachments.destroy),

  endpoint('get', '/search', readers, search.search),
  endpoint('get', '/tags', readers, search.tags),
  endpoint('get', '/unread', members, search.unread),
  endpoint('delete', '/unread', members, following.clearUnread),
  endpoint('put', '/posts/:id/read', members, following.read),
  endpoint('put', '/threads/:id/watch', members, following.thread),
  endpoint('put', '/categories/:id/watch', members, following.category),
  endpoint('get', '/notifications', members, notifications.index),
  endpoint('put', '/notifications/read', members, notifications.clearAll),
  endpoint('put', '/notifications/:id/read', members, notifications.clearOne),

  endpoint('get', '/conversations', members, conversations.index),
  endpoint('post', '/conversations', may('messages.send'), conversations.create),
  endpoint('post', '/threads/:id/participants', may('messages.send'), conversations.add),
  endpoint('delete', '/threads/:id/participants/me', members, conversations.quit),
  endpoint('delete', '/threads/:id/participants/:memberId', members, conversations.remove),
  endpoint('get', '/conversations/removed', members, conversations.removedFrom),
  endpoint('get', '/me/blocks', members, conversations.blocked),
  endpoint('put', '/members/:id/block', members, conversations.block),
  endpoint('delete', '/members/:id/block', members, conversations.unblock),

  endpoint('post', '/posts/:id/reports', may('posts.report'), moderation.report),
  endpoint('get', '/jobs', members, jobs.index),
  endpoint('get', '/queue', postModerators, moderation.queue),
  endpoint('post', '/queue/decisions', postModerators, moderation.decideMany),
  endpoint('get', '/me/removed-posts', members, posts.removed),
  endpoint('put', '/threads/:id/slow-mode', threadModerators, moderation.slowMode),
  endpoint('delete', '/posts/:id/reports', postModerators, moderation.dismiss),
  endpoint('post', '/posts/:id/approval', postModerators, moderation.approve),
  endpoint('post', '/posts/:id/restoration', postModerators, moderation.restore),
  endpoint('post', '/posts/:id/poll/restoration', postModerators, moderation.restoreItsPoll),
  endpoint('put', '/threads/:id/pin', threadModerators, moderation.pin),
  endpoint('delete', '/threads/:id/pin', threadModerators, moderation.unpin),
  endpoint('put', '/threads/:id/lock', threadModerators, moderation.lock),
  endpoint('delete', '/threads/:id/lock', threadModerators, moderation.unlock),
  endpoint('post', '/threads/:id/merge', threadModerators, moderation.merge),
  endpoint('post', '/threads/:id/split', threadModerators, moderation.split),
  endpoint('put', '/members/:id/suspension', suspenders, moderation.suspendMember),
  endpoint('delete', '/members/:id/suspension', suspenders, moderation.lift),
  endpoint('post', '/members/:id/cleanup', suspenders, moderation.cleanUp),
  endpoint('put', '/members/:id/silence', suspenders, records.silenceMember),
  endpoint('delete', '/members/:id/silence', suspenders, records.lift),
  endpoint('put', '/members/:id/vouch', may('members.approve'), records.vouch),
  endpoint('delete', '/members/:id/vouch', may('members.approve'), records.unvouch),
  endpoint('get', '/members/:id/record', noteKeepers, records.show),
  endpoint('post', '/members/:id/notes', noteKeepers, records.createNote),
  endpoint('delete', '/notes/:id', noteKeepers, records.destroyNote),

  endpoint('get', '/invitations', may('members.invite'), invitations.index),
  endpoint('post', '/invitations', may('members.invite'), invitations.create),
  endpoint('get', '/invitations/:id', may('members.invite'), invitations.show),
  endpoint('delete', '/invitations/:id', may('members.invite'), invitations.destroy),

  endpoint('get', '/profile-fields', members, profileFields.index),
  endpoint('post', '/profile-fields', settingsManagers, profileFields.create),
  endpoint('get', '/profile-fields/:id', members, profileFields.show),
  endpoint('patch', '/profile-fields/:id', settingsManagers, profileFields.update),
  endpoint('delete', '/profile-fields/:id', settingsManagers, profileFields.destroy),

  endpoint('get', '/pages', anyone, settings.showPages),
  endpoint('delete', '/me/welcome', members, settings.closeWelcome),
  endpoint('get', '/settings/appearance', settingsManagers, settings.showAppearance),
  endpoint('patch', '/settings/appearance', settingsManagers, settings.updateAppearance),
  ...LOGO_NAMES.flatMap((name) => [
    endpoint('put', `/settings/${LOGOS[name].path}`, settingsManagers, settings.updateLogo(name)),
    endpoint(
      'delete',
      `/settings/${LOGOS[name].path}`,
      settingsManagers,
      settings.removeLogo(name),
    ),
  ]),
  endpoint('get', '/wording/:language', settingsManagers, wording.index),
  endpoint('put', '/wording/:language/:key', settingsManagers, wording.update),
  endpoint('get', '/webhooks', settingsManagers, webhooks.index),
  endpoint('post', '/webhooks', settingsManagers, webhooks.create),
  endpoint('get', '/webhooks/:id', settingsManagers, webhooks.show),
  endpoint('patch', '/webhooks/:id', settingsManagers, webhooks.update),
  endpoint('delete', '/webhooks/:id', settingsManagers, webhooks.destroy),
  endpoint('post', '/webhooks/:id/test', settingsManagers, webhooks.test),
  endpoint('get', '/webhooks/:id/deliveries', settingsManagers, webhooks.deliveries),
  endpoint('post', '/webhook-deliveries/:id/resend', settingsManagers, webhooks.resend),
  endpoint('get', '/group-roles', settingsManagers, groupRoles.index),
  endpoint('post', '/group-roles', settingsManagers, groupRoles.create),
  endpoint('get', '/group-roles/:id', settingsManagers, groupRoles.show),
  endpoint('delete', '/group-roles/:id', settingsManagers, groupRoles.destroy),
  endpoint('get', '/settings/providers', settingsManagers, settings.showProviders),
  endpoint('patch', '/settings/providers', settingsManagers, settings.updateProviders),
  endpoint('get', '/settings/digest', settingsManagers, digests.show),
  endpoint('patch', '/settings/digest', settingsManagers, digests.update),
  endpoint('get', '/settings/digest/preview', settingsManagers, digests.preview),
  endpoint('get', '/settings/sending', settingsManagers, settings.showSending),
  endpoint('put', '/settings/sending', settingsManagers, settings.resumeSending),
  endpoint('get', '/settings/spam', settingsManagers, settings.showSpam),
  endpoint('patch', '/settings/spam', settingsManagers, settings.updateSpam),
];
