// Each export is a kind of notification, under the name that is stored and that the API shows.

export * from './answer.js';
export * from './like.js';
export * from './moderation.js';
export * from './new-posts.js';
