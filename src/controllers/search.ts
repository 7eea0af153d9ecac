import { readableIn } from '../access/rights.js';
import { Refusal } from '../base/refusal.js';
import { id, parse } from '../models/forms/fields.js';
import { searchForm } from '../models/search/form.js';
import { searchThreads } from '../models/search/searching.js';
import { findThreadOrMergeTarget } from '../models/threads/reading.js';
import type { Context, Controller } from '../web/context.js';
import { formState } from '../web/forms.js';
import { withQuery } from '../web/paths.js';
import { page } from '../web/results.js';

async function resultsFor({ forum, viewer, pageNumber, query }: Context): Promise<object> {
  const search = parse(searchForm, query);
  const hits = await searchThreads(forum, viewer, search, pageNumber);
  return {
    search,
    hits,
    suggested: withQuery('/search', { ...search, q: hits.suggestion }),
    sorted: {
      relevance: withQuery('/search', { ...search, sort: undefined }),
      newest: withQuery('/search', { ...search, sort: 'newest' }),
    },
  };
}

export const show: Controller = async (context) => {
  const { forum, site, viewer, query } = context;
  const threadId = id().safeParse(query.threadId).data;
  const given = {
    categories: readableIn(site, viewer),
    thread: threadId && (await findThreadOrMergeTarget(forum.db.read, viewer, threadId)),
  };
  try {
    return page('search/show', {
      ...given,
      form: formState(query),
      ...(await resultsFor(context)),
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return {
      ...page('search/show', { ...given, form: formState(query, error) }),
      status: error.status,
    };
  }
};
