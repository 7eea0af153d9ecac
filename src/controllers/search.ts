import { readableIn } from '../access/rights.js';
import { Refusal } from '../base/refusal.js';
import { parse } from '../models/core/fields.js';
import { searchForm, searchPosts } from '../models/search/post-search.js';
import type { Controller } from '../web/context.js';
import { formState } from '../web/forms.js';
import { pageNumberOf } from '../web/params.js';
import { page } from '../web/replies.js';

export const show: Controller = async (context) => {
  const { forum, site, viewer, query } = context;
  const categories = readableIn(site, viewer);
  try {
    const search = parse(searchForm, query);
    const hits = await searchPosts(forum, viewer, search, pageNumberOf(context));
    return page('search/show', {
      form: formState(query),
      categories,
      search,
      hits,
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return {
      ...page('search/show', { form: formState(query, error), categories }),
      status: error.status,
    };
  }
};
