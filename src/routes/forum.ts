import * as categories from '../controllers/categories.js';
import * as deletions from '../controllers/deletions.js';
import * as oldLinks from '../controllers/old-links.js';
import * as posts from '../controllers/posts.js';
import * as profiles from '../controllers/profiles.js';
import * as threads from '../controllers/threads.js';
import { get, may, members, post, readers } from '../web/route.js';

const writers = may('posts.write');

export const forumRoutes = [
  get('/', readers, threads.index),
  get('/threads', readers, threads.index),
  get('/threads/new', writers, threads.compose),
  post('/threads', writers, threads.create, { form: '/threads/new' }),
  get('/threads/:id', readers, threads.show),

  get('/threads/:id/posts', writers, posts.compose),
  post('/threads/:id/posts', writers, posts.create),
  get('/posts/:id', readers, posts.show),
  get('/posts/:id/edit', members, posts.edit),
  post('/posts/:id', members, posts.update, { form: '/posts/:id/edit' }),
  get('/posts/:id/deletion', members, deletions.confirm),
  post('/posts/:id/deletion', members, deletions.create),
  get('/posts/:id/history', members, posts.history),

  get('/categories', readers, categories.index),
  get('/categories/:id', readers, categories.show),

  get('/users/:id', readers, profiles.show),
  get('/users/:id/icon', readers, profiles.icon, { despiteDuties: true }),

  get('/questions/:id{/*rest}', readers, oldLinks.stackExchange),
  get('/q/:id{/*rest}', readers, oldLinks.stackExchange),
  get('/a/:id{/*rest}', readers, oldLinks.stackExchange),
];
