// Search, for the page and the API. The steps are in docs/architecture.md.

import type { Viewer } from '../../access/viewer.js';
import { LIMITS } from '../../config/limits.js';
import { parseQuery } from '../../content/search-query.js';
import type { Forum } from '../forum.js';
import { slicedByCount, type Slice, type SliceQuery } from '../paging/cursors.js';
import { paged, type Paged } from '../paging/pages.js';
import { findThreadOrMergeTarget } from '../threads/reading.js';
import { postFinder } from './finding-posts.js';
import { hasFilters, type Search } from './form.js';
import { asWritten, hitsOf, type Hit } from './hits.js';
import { rankPosts, rankThreads, type Ranking } from './ranking.js';
import { tellingAmong, type Word } from './scoring.js';
import { scoreTerms, suggestionFor, type Correction } from './spelling.js';
import { corpusFor } from './viewer-corpus.js';

/** What is said of a search, besides its hits. */
export interface Outcome extends Pick<Ranking, 'matches' | 'isCut'> {
  corrections: Correction[];
  /** The query in a spelling that more posts have. */
  suggestion?: string;
  /** While the index is being built, only newer posts are searched. */
  isIndexing: boolean;
}

interface Results extends Outcome {
  listed: number;
  load: (window: { skip: number; take: number }) => Promise<Hit[]>;
}

/** With more results than this, the query needs no second thought. */
const FEW_MATCHES = 10;

const NOTHING: Results = {
  matches: 0,
  isCut: false,
  corrections: [],
  isIndexing: false,
  listed: 0,
  load: () => Promise.resolve([]),
};

/** `posts` asks for each post that has the words as typed, and not for threads. */
type Grouped = Search & { group?: 'posts' | 'threads' };

async function resultsOf(forum: Forum, viewer: Viewer, search: Grouped): Promise<Results> {
  const query = parseQuery(search.q);
  const thread = search.threadId
    ? await findThreadOrMergeTarget(forum.db.read, viewer, search.threadId)
    : undefined;
  const isExcluding = query.excludedTerms.length + query.excludedPhrases.length > 0;
  // Filters alone list threads, but a query that is only punctuation finds nothing.
  if (query.terms.length === 0 && (!hasFilters(search) || (search.q && !isExcluding)))
    return NOTHING;

  const isByPost = search.group === 'posts';
  const terms = query.terms
    .slice(0, LIMITS.queryWords)
    .map((term) => (isByPost ? { word: term.word } : term));
  const corpus = await corpusFor(forum, viewer, [...terms, ...query.excludedTerms]);
  const { corrections, ...scores } = await scoreTerms(corpus, terms);
  const find = postFinder(forum, viewer, corpus);
  const searching = { forum, viewer, search, query, corpus, facts: corpus.facts, find, ...scores };
  const ranking = await (thread || isByPost
    ? rankPosts(searching, thread?.id)
    : rankThreads(searching));
  const quoted = query.phrases.flatMap((phrase) => phrase.split(' '));
  const loose = markedAmong(scores.words).flatMap(({ forms }) => forms);
  const marked = [...query.phrases, ...loose.filter((word) => !quoted.includes(word))];
  return {
    ...ranking,
    corrections,
    suggestion:
      ranking.matches > FEW_MATCHES
        ? undefined
        : await suggestionFor(corpus, scores, terms, search.q),
    isIndexing: !corpus.isWhole,
    load: async (window) => hitsOf(forum, viewer, await ranking.load(window), marked),
  };
}

/** In a whole sentence, marks on "the" and "of" would bury the others. */
const markedAmong = (words: Word[]): Word[] => (words.length > 3 ? tellingAmong(words) : words);

function withOutcome<List extends { items: Hit[] }>(results: Outcome, list: List): List & Outcome {
  const { matches, isCut, isIndexing, suggestion } = results;
  const corrections = results.corrections.map(({ typed, word }) => ({
    typed,
    word: asWritten(word, list.items),
  }));
  return { ...list, matches, isCut, isIndexing, suggestion, corrections };
}

export async function searchThreads(
  forum: Forum,
  viewer: Viewer,
  search: Search,
  page: number,
): Promise<Paged<Hit> & Outcome> {
  const results = await resultsOf(forum, viewer, search);
  return withOutcome(results, await paged(results.listed, page, results.load));
}

export async function sliceHits(
  forum: Forum,
  viewer: Viewer,
  query: Grouped & SliceQuery,
): Promise<Slice<Hit> & Outcome> {
  const results = await resultsOf(forum, viewer, query);
  return withOutcome(results, await slicedByCount(query, results.load));
}
