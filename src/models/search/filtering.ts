// Which of the threads that have the words pass the rest of a search: filters, phrases and exclusions.

import { readableWithin, type Viewer } from '../../access/viewer.js';
import { daysBetween } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import type { Query } from '../../content/search-query.js';
import { t } from '../../db/select.js';
import { sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { hasWord } from '../search-index/postings.js';
import { hasTag } from '../threads/listing.js';
import { idsOf } from './candidates.js';
import type { Corpus } from './corpus.js';
import type { Condition, PostFinder, Wanted } from './finding-posts.js';
import { postFiltersOf, type Search } from './form.js';
import { only, type Ids } from './id-lists.js';
import { bitsOf, lookUp, shareOf, type Scores, type Word } from './scoring.js';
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
  threadIds: Ids;
  /** For each thread, posts that meet the conditions, if there are any to meet. */
  postIds?: Map<number, number[]>;
  isCut: boolean;
}

async function passingFilters({ forum, viewer, search, facts }: Searching, ids: Ids): Promise<Ids> {
  const { categoryId, tag, status } = search;
  const { gte, lt } = daysBetween(search, viewer.locale.timeZone);
  const tagged = tag && new Set(await idsOf(forum, t.id, sql`FROM ${t} WHERE ${hasTag(tag)}`));
  const [from, until] = [Number(gte), Number(lt)];
  const within = categoryId && new Set(readableWithin(viewer, categoryId));
  const tests = [
    within && ((id: number) => within.has(facts.categoryId(id))),
    tagged && ((id: number) => tagged.has(id)),
    status === 'solved' && ((id: number) => facts.answerId(id) > 0),
    status === 'unanswered' && ((id: number) => facts.postCount(id) === 1),
    // The posts' own dates decide, later.
    gte && ((id: number) => facts.lastPostAt(id) >= from),
    lt && ((id: number) => facts.startedAt(id) < until),
  ].filter((test) => typeof test === 'function');
  return tests.reduce((left, test) => only(left, test), ids);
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
    // The postings suffice for a phrase that is one term.
    .filter((phrase) => !words.some(({ forms }) => forms[0] === phrase))
    .map((phrase) => wantedPhrase(phrase, words));
  if (filters.length === 0) return phrases.map((phrase) => ({ wanted: [phrase] }));
  const loose = words.filter(
    (word) => !phrases.some(({ forms }) => wordsOf(forms.join(), [word]).length > 0),
  );
  return [{ wanted: [...phrases, ...loose], filters, most: words.length > 0 ? undefined : 1 }];
}

/** A guess at the share of posts that have all the words of a phrase. */
async function shareOfPhrase(corpus: Corpus, phrase: string): Promise<number> {
  let share = 1;
  for (const word of phrase.split(' ').slice(0, 3)) {
    share *= shareOf(corpus, await corpus.lookUp([word]));
  }
  return share;
}

async function withoutExcluded(
  { corpus, query, find }: Searching,
  given: Ids,
  bestOf: (ids: Ids) => number[],
): Promise<Ids> {
  let ids = given;
  for (const term of query.excludedTerms.slice(0, LIMITS.queryWords)) {
    const { counts } = await lookUp(corpus, term);
    ids = only(ids, (id) => !hasWord(counts, id));
  }
  for (const phrase of query.excludedPhrases) {
    const wanted = [{ forms: [phrase], share: await shareOfPhrase(corpus, phrase) }];
    const { postIds } = await find(ids, { wanted, most: 1 }, bestOf);
    ids = only(ids, (id) => !postIds.has(id));
  }
  return ids;
}

/** `bestOf` picks the threads whose posts are most worth a look. */
export async function narrow(
  searching: Searching,
  bestOf: (ids: Ids) => number[],
): Promise<Narrowed> {
  const { viewer, search, query, corpus, words, matched, find } = searching;
  const required = bitsOf(
    postFiltersOf(viewer, search).length > 0
      ? words
      : query.phrases.flatMap((phrase) => wordsOf(phrase, words)),
  );
  // The filters first, as they can leave few.
  const matching = only(await passingFilters(searching, corpus.threadIds), (id) => {
    const bits = matched[id] ?? 0;
    return (bits & required) === required && (bits !== 0 || words.length === 0);
  });
  let narrowed: Narrowed = {
    threadIds: await withoutExcluded(searching, matching, bestOf),
    isCut: false,
  };
  for (const condition of conditionsOf(searching)) {
    const { postIds, isCut } = await find(narrowed.threadIds, condition, bestOf);
    narrowed = {
      threadIds: only(narrowed.threadIds, (id) => postIds.has(id)),
      postIds,
      isCut: isCut || narrowed.isCut,
    };
  }
  return narrowed;
}
