import { MODERATING } from '../access/permissions.js';
import * as applicants from '../controllers/moderation/applicants.js';
import * as queue from '../controllers/moderation/queue.js';
import * as records from '../controllers/moderation/records.js';
import * as removals from '../controllers/moderation/removals.js';
import * as reports from '../controllers/moderation/reports.js';
import * as silences from '../controllers/moderation/silences.js';
import * as suspensions from '../controllers/moderation/suspensions.js';
import * as threads from '../controllers/moderation/threads.js';
import { get, may, moderators, post } from '../web/route.js';
import { noteKeepers, postModerators, suspenders, threadModerators } from './rules.js';
import { threadButton } from './thread-button.js';

const undoers = moderators('posts.moderate', 'members.suspend');
const approvers = may('members.approve');

export const moderationRoutes = [
  get('/posts/:id/report', may('posts.report'), reports.compose, { guestForm: true }),
  post('/posts/:id/report', may('posts.report'), reports.create),

  get('/moderation', moderators('posts.moderate', ...MODERATING), queue.index),
  threadButton('/posts/:id/approval', postModerators, queue.approve, { form: '/moderation' }),
  post('/posts/:id/dismissal', postModerators, queue.dismiss),
  post('/moderation/decisions', postModerators, queue.decideMany, { form: '/moderation' }),

  get('/moderation/removals', undoers, removals.index),
  threadButton('/moderation/removals/:id/deletion', undoers, removals.undo),
  threadButton('/posts/:id/restoration', postModerators, removals.restore),
  post('/posts/:id/poll/restoration', postModerators, removals.restoreItsPoll, {
    form: '/posts/:id/history',
  }),
  get('/threads/:id/deletion', postModerators, threads.confirmRemoval),
  threadButton('/threads/:id/deletion', postModerators, threads.remove),

  threadButton('/threads/:id/pin', threadModerators, threads.pin),
  threadButton('/threads/:id/pin/deletion', threadModerators, threads.unpin),
  threadButton('/threads/:id/lock', threadModerators, threads.lock(true)),
  threadButton('/threads/:id/lock/deletion', threadModerators, threads.lock(false)),
  get('/threads/:id/edit', threadModerators, threads.edit),
  post('/threads/:id', threadModerators, threads.update, {
    form: '/threads/:id/edit',
    edits: true,
  }),
  get('/threads/:id/slow-mode', threadModerators, threads.editSlowMode),
  post('/threads/:id/slow-mode', threadModerators, threads.updateSlowMode, { edits: true }),
  get('/threads/:id/split', threadModerators, threads.composeSplit),
  post('/threads/:id/split', threadModerators, threads.split),
  get('/threads/:id/merge', threadModerators, threads.composeMerge),
  post('/threads/:id/merge', threadModerators, threads.merge),

  get('/moderation/applicants', approvers, applicants.index),
  post('/moderation/applicants/:id/approval', approvers, applicants.approve),
  post('/moderation/applicants/:id/deletion', approvers, applicants.decline),

  get('/moderation/suspensions', suspenders, suspensions.index),
  get('/users/:id/suspension', suspenders, suspensions.compose),
  post('/users/:id/suspension', suspenders, suspensions.create),
  post('/users/:id/suspension/deletion', suspenders, suspensions.lift),
  post('/users/:id/cleanup', suspenders, suspensions.cleanUp, { form: '/users/:id/suspension' }),

  get('/moderation/silences', suspenders, silences.index),
  get('/users/:id/silence', suspenders, silences.compose),
  post('/users/:id/silence', suspenders, silences.create),
  post('/users/:id/silence/deletion', suspenders, silences.lift),

  get('/users/:id/record', noteKeepers, records.show),
  post('/users/:id/notes', noteKeepers, records.createNote, { form: '/users/:id/record' }),
  post('/moderation/notes/:id/deletion', noteKeepers, records.destroyNote),
  post('/users/:id/vouch', approvers, records.vouch(true)),
  post('/users/:id/vouch/deletion', approvers, records.vouch(false)),
];
