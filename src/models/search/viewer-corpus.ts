// What one viewer's searches run over.

import type { Viewer } from '../../access/viewer.js';
import type { Term } from '../../content/search-query.js';
import { spaced, wordsIn } from '../../content/words.js';
import { p, select, t, table } from '../../db/select.js';
import { sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import type { Change } from '../search-index/changes.js';
import { candidates, ENTRY, fromEntries, idsOf, type Entry } from './candidates.js';
import { corpusOf, openIndex, type Corpus, type Index } from './corpus.js';

const MOST_HELD = 100;
/** Each costs a search of its own. */
const MOST_SAMPLED_WORDS = 6;

const asChange = (entry: Entry): Change => ({ ...entry, sign: 1, source: '' });

/** The newest posts with all of the words, and with each. Their entries are always up to date. */
async function sampleFor(
  forum: Forum,
  viewer: Viewer,
  index: Index,
  terms: Term[],
): Promise<Entry[]> {
  const { formsOf } = corpusOf(forum, index, index.facts.choose([]));
  const words = terms.map(({ word }) => word);
  const others = (await Promise.all(terms.map(formsOf))).flatMap((forms) => forms.slice(1));
  const sought = [
    words,
    ...[...words, ...others].slice(0, MOST_SAMPLED_WORDS).map((word) => [word]),
  ];
  const entries = new Map<number, Entry>();
  for (const each of words.length > 0 ? sought : [])
    for (const entry of await candidates(forum, viewer, each)) entries.set(entry.postId, entry);
  return [...entries.values()];
}

/** The postings count no held post, so those that the viewer sees are counted beside them. */
async function heldEntries({ db }: Forum, viewer: Viewer): Promise<Entry[]> {
  const title = sql<string>`CASE WHEN ${t.state} = 'held' THEN ${t.title} ELSE '' END`;
  const entries = await db.read.rows(
    select({
      ...ENTRY,
      title,
    })`${fromEntries(viewer, [p.held])} ORDER BY ${p.id} DESC LIMIT ${MOST_HELD}`,
  );
  return entries.map((entry) => ({ ...entry, title: spaced(wordsIn(entry.title)) }));
}

export async function corpusFor(forum: Forum, viewer: Viewer, terms: Term[]): Promise<Corpus> {
  const { member, categories } = viewer;
  const index = await openIndex(forum);
  const own = table('Participant');
  const conversationIds = member
    ? await idsOf(forum, own.threadId, sql`FROM ${own} WHERE ${own.memberId} = ${member.id}`)
    : [];
  const entries = !index.changes
    ? await sampleFor(forum, viewer, index, terms)
    : member
      ? await heldEntries(forum, viewer)
      : [];
  const others = [
    ...conversationIds.filter((id) => index.facts.postCount(id) > 0),
    ...entries.map(({ threadId }) => threadId),
  ];
  return corpusOf(forum, index, index.facts.choose(categories.read, others), entries.map(asChange));
}
