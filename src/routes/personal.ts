import * as conversations from '../controllers/conversations.js';
import * as following from '../controllers/following.js';
import * as invitations from '../controllers/invitations.js';
import * as jobs from '../controllers/jobs.js';
import * as notifications from '../controllers/notifications.js';
import * as profiles from '../controllers/profiles.js';
import { anyone, get, may, members, post } from '../web/route.js';
import { threadButton } from './thread-button.js';

const senders = may('messages.send');
const signed = { signed: true, skipsRequiredSteps: true };

export const personalRoutes = [
  get('/unread', members, following.unread),
  post('/unread/clearance', members, following.clear, { form: '/unread' }),
  get('/threads/:id/unread', members, following.resume),
  threadButton('/posts/:id/read', members, following.skip),
  threadButton('/threads/:id/watch', members, following.thread),
  post('/categories/:id/watch', members, following.category),

  get('/notifications', members, notifications.index),
  get('/events', anyone, notifications.events),
  post('/notifications/clearance', members, notifications.clear, { form: '/notifications' }),
  get('/unsubscribe', anyone, notifications.confirmEnd, signed),
  post('/unsubscribe', anyone, notifications.end, signed),

  get('/messages', members, conversations.index),
  get('/messages/new', senders, conversations.compose),
  post('/messages', senders, conversations.create, { upload: 'files', form: '/messages/new' }),
  get('/threads/:id/participants', members, conversations.participants),
  post('/threads/:id/participants', senders, conversations.add),
  post('/threads/:id/participants/deletion', members, conversations.quit),
  post('/threads/:id/participants/:memberId/deletion', members, conversations.remove, {
    form: '/threads/:id/participants',
  }),

  get('/invitations', may('members.invite'), invitations.index),
  post('/invitations', may('members.invite'), invitations.create),
  post('/invitations/:id/deletion', may('members.invite'), invitations.destroy),

  get('/jobs', members, jobs.index),

  get('/members', members, profiles.index),
  post('/users/:id/block', members, conversations.block(true)),
  post('/users/:id/block/deletion', members, conversations.block(false)),
];
