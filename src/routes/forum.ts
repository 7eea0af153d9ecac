import * as attachments from '../controllers/attachments.js';
import * as categories from '../controllers/categories.js';
import * as deletions from '../controllers/deletions.js';
import * as drafts from '../controllers/drafts.js';
import * as editor from '../controllers/editor.js';
import * as feeds from '../controllers/feeds.js';
import * as oldLinks from '../controllers/old-links.js';
import * as pages from '../controllers/pages.js';
import * as posts from '../controllers/posts.js';
import * as profiles from '../controllers/profiles.js';
import * as removed from '../controllers/removed-posts.js';
import * as search from '../controllers/search.js';
import * as tags from '../controllers/tags.js';
import * as threadLinks from '../controllers/thread-links.js';
import * as threadPage from '../controllers/thread-page.js';
import * as threads from '../controllers/threads.js';
import { setAnswer } from '../models/posts/answers.js';
import { setBookmark } from '../models/posts/bookmarks.js';
import { setLike } from '../models/posts/likes.js';
import { PAGES } from '../models/site/texts.js';
import { anyone, get, may, members, post, readers } from '../web/route.js';
import { writers } from './rules.js';
import { threadButton } from './thread-button.js';

const upload = 'files';

export const forumRoutes = [
  get('/', readers, threads.index),
  get('/threads', readers, threads.index),
  get('/threads/new', writers, threads.compose),
  get('/threads/similar', writers, threadLinks.similar),
  post('/threads', writers, threads.create, { upload, form: '/threads/new' }),
  get('/threads/:id', readers, removed.orOwnRemoved('threadId', threadPage.show)),
  get('/threads/:id/posts', writers, posts.compose),
  post('/threads/:id/posts', writers, posts.create, { upload }),
  get('/drafts', members, drafts.index),
  post('/drafts', anyone, drafts.save, { sessionless: true, signed: true }),
  threadButton('/drafts/exit', members, drafts.leave),
  post('/drafts/deletion', members, drafts.discardOwn, { upload }),
  post('/drafts/:draftId/deletion', members, drafts.discard),
  post('/preview', members, editor.livePreview),
  get('/mentions', members, editor.completions),
  get('/emoji', members, editor.emoji),
  threadButton('/threads/:id/vote', writers, posts.castVote),
  get('/bookmarks', members, posts.bookmarks),

  get('/posts/:id', readers, removed.orOwnRemoved('id', posts.show)),
  get('/posts/:id/removal', members, removed.show),
  get('/removed', members, removed.index),
  get('/posts/:id/edit', members, posts.edit),
  post('/posts/:id', members, posts.update, { upload, form: '/posts/:id/edit', edits: true }),
  get('/posts/:id/deletion', members, deletions.confirm),
  post('/posts/:id/deletion', members, deletions.create),
  get('/posts/:id/history', members, posts.history),
  get('/posts/:id/likes', readers, posts.likes),
  threadButton('/posts/:id/like', writers, posts.set(setLike, true)),
  threadButton('/posts/:id/like/deletion', writers, posts.set(setLike, false)),
  threadButton('/posts/:id/bookmark', members, posts.set(setBookmark, true)),
  threadButton('/posts/:id/bookmark/deletion', members, posts.set(setBookmark, false)),
  threadButton('/posts/:id/answer', members, posts.set(setAnswer, true)),
  threadButton('/posts/:id/answer/deletion', members, posts.set(setAnswer, false)),

  post('/attachments', may('posts.attach'), editor.upload, { upload }),
  get('/attachments/:id', readers, attachments.show),
  get('/attachments/:id/fitted', readers, attachments.fitted),
  get('/attachments/:id/thumbnail', readers, attachments.thumbnail),

  get('/categories', readers, categories.index),
  get('/categories/:id', readers, categories.show),
  get('/tags', readers, tags.index),
  get('/tags/:name', readers, tags.show),
  get('/search', readers, search.show),
  get('/users/:id', readers, oldLinks.unlessNumbered(profiles.show)),
  get('/users/:id/icon', readers, profiles.icon, { skipsRequiredSteps: true }),

  // Whoever is about to register must be able to read these, also where guests read nothing else.
  ...PAGES.map((name) => get(`/${name}`, anyone, pages.show(name), { skipsRequiredSteps: true })),
  post('/welcome/deletion', members, pages.closeWelcome),

  get('/feed.xml', readers, feeds.forum),
  get('/categories/:id/feed.xml', readers, feeds.category),
  get('/threads/:id/feed.xml', readers, feeds.thread),
  get('/private/feed.xml', anyone, feeds.privateForum, { sessionless: true }),
  get('/private/categories/:id/feed.xml', anyone, feeds.privateCategory, { sessionless: true }),
  get('/private/threads/:id/feed.xml', anyone, feeds.privateThread, { sessionless: true }),
  get('/sitemap.xml', readers, feeds.sitemap),
  get('/robots.txt', anyone, feeds.robots),

  get('/tag/:name', readers, oldLinks.tag),
];
