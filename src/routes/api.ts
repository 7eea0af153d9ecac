import * as categories from '../controllers/api/categories.js';
import { describing } from '../controllers/api/description.js';
import * as logins from '../controllers/api/logins.js';
import * as people from '../controllers/api/members.js';
import * as moderation from '../controllers/api/moderation.js';
import * as posts from '../controllers/api/posts.js';
import * as threads from '../controllers/api/threads.js';
import { endpoint, type Endpoint } from '../web/api/endpoint.js';
import { anyone, may, members, readers } from '../web/route.js';

const writers = may('posts.write');
const ofCategories = may('categories.manage');
const ofPosts = may('posts.moderate');
const ofThreads = may('threads.moderate');
const suspenders = may('members.suspend');
const description = describing(() => endpoints);

/** Under `/api/v1`. None of these reads a cookie, so none takes a CSRF token. */
export const endpoints: Endpoint[] = [
  endpoint('get', '/openapi.json', anyone, description),
  endpoint('post', '/login', anyone, logins.create),
  endpoint('post', '/refresh', anyone, logins.refresh),
  endpoint('post', '/logout', members, logins.end),

  endpoint('get', '/me', members, people.showMe),
  endpoint('patch', '/me', members, people.updateMe),
  endpoint('put', '/me/icon', members, people.updateIcon),
  endpoint('delete', '/me/icon', members, people.removeIcon),
  endpoint('get', '/members', members, people.index),
  endpoint('get', '/members/:id', readers, people.show),

  endpoint('get', '/categories', readers, categories.index),
  endpoint('post', '/categories', ofCategories, categories.create),
  endpoint('get', '/categories/:id', readers, categories.show),
  endpoint('put', '/categories/:id', ofCategories, categories.update),
  endpoint('delete', '/categories/:id', ofCategories, categories.destroy),
  endpoint('get', '/roles', ofCategories, categories.roles),

  endpoint('get', '/threads', readers, threads.index),
  endpoint('post', '/threads', writers, threads.create),
  endpoint('get', '/threads/:id', readers, threads.show),
  endpoint('patch', '/threads/:id', members, threads.update),
  endpoint('delete', '/threads/:id', members, threads.destroy),
  endpoint('get', '/threads/:id/posts', readers, posts.index),
  endpoint('post', '/threads/:id/posts', writers, posts.create),
  endpoint('get', '/posts/:id', readers, posts.show),
  endpoint('patch', '/posts/:id', members, posts.update),
  endpoint('delete', '/posts/:id', members, posts.destroy),

  endpoint('post', '/posts/:id/reports', may('posts.report'), moderation.report),
  endpoint('get', '/queue', ofPosts, moderation.queue),
  endpoint('delete', '/posts/:id/reports', ofPosts, moderation.dismiss),
  endpoint('post', '/posts/:id/approval', ofPosts, moderation.approve),
  endpoint('post', '/posts/:id/restoration', ofPosts, moderation.restore),
  endpoint('put', '/threads/:id/pin', ofThreads, moderation.pin),
  endpoint('delete', '/threads/:id/pin', ofThreads, moderation.unpin),
  endpoint('put', '/threads/:id/lock', ofThreads, moderation.lock),
  endpoint('delete', '/threads/:id/lock', ofThreads, moderation.unlock),
  endpoint('post', '/threads/:id/merge', ofThreads, moderation.merge),
  endpoint('post', '/threads/:id/split', ofThreads, moderation.split),
  endpoint('put', '/members/:id/suspension', suspenders, moderation.suspendMember),
  endpoint('delete', '/members/:id/suspension', suspenders, moderation.lift),
  endpoint('post', '/members/:id/cleanup', suspenders, moderation.cleanUp),
];
