// What is large in the skewed forum. The ids are the same at every size.

import { random } from '../prose.js';

export const SIZES = { small: 20_000, large: 200_000 };

/** Each logs in with this name. The prolific one also has the most likes, notifications, bookmarks and messages. */
export const MEMBERS = { admin: 1, moderator: 2, prolific: 3, quiet: 4 };
export const THREADS = { longest: 1, long: 2, conversation: 3 };
/** It has the most threads of its own, and the most categories below it. */
export const BIGGEST_CATEGORY = 3;
export const CATEGORIES = 40;
export const COMMONEST_TAG = 'tag1';

export type Shape = Record<
  'posts' | 'members' | 'threads' | 'tags' | 'ofProlific' | 'inLongest' | 'reports',
  number
>;

export function shapeOf(posts: number): Shape {
  return {
    posts,
    members: (posts * 3) / 100,
    threads: posts / 10,
    tags: posts / 200,
    ofProlific: posts / 20,
    inLongest: posts / 20,
    reports: posts / 1000,
  };
}

/** From 1 to `most`, each about as often as its inverse. */
export const zipf = (most: number): number => Math.floor((most + 1) ** random());
export const upTo = (most: number): number => 1 + Math.floor(most * random());
export const times = <T>(length: number, make: (at: number) => T): T[] =>
  Array.from({ length }, (_, at) => make(at));

const NAMED = Object.keys(MEMBERS).length;

/** Flatter than Zipf's law at the very top, where the prolific member stands alone. */
export const someMember = ({ members }: Shape): number =>
  NAMED - 4 + Math.floor(5 * ((members - NAMED + 5) / 5) ** random());
