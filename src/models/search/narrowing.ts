// Which of the threads that have the words pass the rest of a search: filters, phrases and exclusions.

import type { Query } from '../../content/search-query.js';
import type { Viewer } from '../../access/viewer.js';
import { daysBetween } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import { sql } from '../../db/database.js';
import type { Forum } from '../core/forum.js';
import { idsOf } from './candidates.js';
import type { Corpus } from './corpus.js';
import type { Condition, PostFinder, Wanted } from './finding-posts.js';
import { postFiltersOf, type Search } from './form.js';
import { bitsOf, hasWord, lookUp, type Scores, type Word } from './scoring.js';
import type { ThreadFacts } from './thread-facts.js';

/** A search that has been scored. */
export interface Searching extends Scores {
  forum: Forum;
  viewer: Viewer;
  search: Search;
  query: Query;
  corpus: Corpus;
  facts: ThreadFacts;
  find: PostFinder;
}

export interface Narrowed {
  threadIds: number[];
  /** For each thread, posts that meet the conditions, if there are any to meet. */
  postIds?: Map<number, number[]>;
  isCut: boolean;
}

async function passingFilters(
  { forum, viewer, search, facts }: Searching,
  ids: number[],
): Promise<number[]> {
  const { categoryId, tag, status } = search;
  const { gte, lt } = daysBetween(search, viewer.locale.timeZone);
  const tagged =
    tag &&
    new Set(
      await idsOf(forum, sql`SELECT "threadId" AS "id" FROM "ThreadTag" WHERE "tag" = ${tag}`),
    );
  const [from, until] = [Number(gte), Number(lt)];
  const tests = [
    categoryId && ((id: number) => facts.categoryId(id) === categoryId),
    tagged && ((id: number) => tagged.has(id)),
    status === 'solved' && ((id: number) => facts.answerId(id) > 0),
    status === 'unanswered' && ((id: number) => facts.postCount(id) === 1),
    // The posts' own dates decide, later.
    gte && ((id: number) => facts.lastPostAt(id) >= from),
    lt && ((id: number) => facts.startedAt(id) < until),
  ].filter((test) => typeof test === 'function');
  return tests.reduce((left, test) => left.filter(test), ids);
}

const wordsOf = (phrase: string, words: Word[]): Word[] =>
  words.filter(({ forms: [form = ''] }) => ` ${phrase} `.includes(` ${form} `));

function wantedPhrase(phrase: string, words: Word[]): Wanted {
  return {
    forms: [phrase],
    share: wordsOf(phrase, words).reduce((all, { share }) => all * share, 1),
  };
}

/** Each phrase may be in any post. With a filter on posts, one post must pass it and have everything. */
function conditionsOf({ viewer, search, query, words }: Searching): Condition[] {
  const filters = postFiltersOf(viewer, search);
  const phrases = query.phrases
    // The postings answer for a phrase that is one term.
    .filter((phrase) => !words.some(({ forms }) => forms[0] === phrase))
    .map((phrase) => wantedPhrase(phrase, words));
  if (filters.length === 0) return phrases.map((phrase) => ({ wanted: [phrase] }));
  const loose = words.filter(
    (word) => !phrases.some(({ forms }) => wordsOf(forms.join(), [word]).length > 0),
  );
  return [{ wanted: [...phrases, ...loose], filters, most: words.length > 0 ? undefined : 1 }];
}

async function withoutExcluded(
  { corpus, query, find }: Searching,
  given: number[],
  order: (ids: number[]) => number[],
): Promise<number[]> {
  let ids = given;
  for (const term of query.excludedTerms.slice(0, LIMITS.queryWords)) {
    const { counts } = await lookUp(corpus, term);
    ids = ids.filter((id) => !hasWord(counts, id));
  }
  for (const phrase of query.excludedPhrases) {
    const { postIds } = await find(order(ids), {
      wanted: [{ forms: [phrase], share: 0 }],
      most: 1,
    });
    ids = ids.filter((id) => !postIds.has(id));
  }
  return ids;
}

/** `order` puts first the threads whose posts are most worth a look. */
export async function narrow(
  searching: Searching,
  order: (ids: number[]) => number[],
): Promise<Narrowed> {
  const { viewer, search, query, corpus, words, matched, find } = searching;
  const required = bitsOf(
    postFiltersOf(viewer, search).length > 0
      ? words
      : query.phrases.flatMap((phrase) => wordsOf(phrase, words)),
  );
  const matching = corpus.threadIds.filter((id) => {
    const bits = matched[id] ?? 0;
    return (bits & required) === required && (bits !== 0 || words.length === 0);
  });
  let narrowed: Narrowed = {
    threadIds: await withoutExcluded(searching, await passingFilters(searching, matching), order),
    isCut: false,
  };
  for (const condition of conditionsOf(searching)) {
    const { postIds, isCut } = await find(order(narrowed.threadIds), condition);
    narrowed = {
      threadIds: narrowed.threadIds.filter((id) => postIds.has(id)),
      postIds,
      isCut: isCut || narrowed.isCut,
    };
  }
  return narrowed;
}
