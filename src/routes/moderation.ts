import { MODERATING } from '../access/permissions.js';
import * as applicants from '../controllers/moderation/applicants.js';
import * as queue from '../controllers/moderation/queue.js';
import * as removals from '../controllers/moderation/removals.js';
import * as reports from '../controllers/moderation/reports.js';
import * as suspensions from '../controllers/moderation/suspensions.js';
import * as threads from '../controllers/moderation/threads.js';
import { get, may, moderators, post } from '../web/route.js';
import { threadButton } from './thread-button.js';

const ofPosts = moderators('posts.moderate');
const ofThreads = moderators('threads.moderate');
const undoers = moderators('posts.moderate', 'members.suspend');
const approvers = may('members.approve');
const suspenders = may('members.suspend');

export const moderationRoutes = [
  get('/posts/:id/report', may('posts.report'), reports.compose),
  post('/posts/:id/report', may('posts.report'), reports.create),

  get('/moderation', moderators('posts.moderate', ...MODERATING), queue.index),
  threadButton('/posts/:id/approval', ofPosts, queue.approve, { form: '/moderation' }),
  post('/posts/:id/dismissal', ofPosts, queue.dismiss),

  get('/moderation/removals', undoers, removals.index),
  threadButton('/moderation/removals/:id/deletion', undoers, removals.undo),
  threadButton('/posts/:id/restoration', ofPosts, removals.restore),
  threadButton('/threads/:id/deletion', ofPosts, threads.remove),

  threadButton('/threads/:id/pin', ofThreads, threads.flag('pinned', true)),
  threadButton('/threads/:id/pin/deletion', ofThreads, threads.flag('pinned', false)),
  threadButton('/threads/:id/lock', ofThreads, threads.flag('locked', true)),
  threadButton('/threads/:id/lock/deletion', ofThreads, threads.flag('locked', false)),
  get('/threads/:id/edit', ofThreads, threads.edit),
  post('/threads/:id', ofThreads, threads.update, { form: '/threads/:id/edit' }),
  get('/threads/:id/split', ofThreads, threads.composeSplit),
  post('/threads/:id/split', ofThreads, threads.split),
  get('/threads/:id/merge', ofThreads, threads.composeMerge),
  post('/threads/:id/merge', ofThreads, threads.merge),

  get('/moderation/applicants', approvers, applicants.index),
  post('/moderation/applicants/:id/approval', approvers, applicants.approve),
  post('/moderation/applicants/:id/deletion', approvers, applicants.decline),

  get('/moderation/suspensions', suspenders, suspensions.index),
  get('/users/:id/suspension', suspenders, suspensions.compose),
  post('/users/:id/suspension', suspenders, suspensions.create),
  post('/users/:id/suspension/deletion', suspenders, suspensions.lift),
  post('/users/:id/cleanup', suspenders, suspensions.cleanUp, { form: '/users/:id/suspension' }),
];
