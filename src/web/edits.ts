// A form that edits something writes only what its user changed. The router learns what is stored
// from the form's own page, so a controller needs to know nothing of this.

import { isDeepStrictEqual } from 'node:util';
import type { Database } from '../db/database.js';
import { accountById } from '../models/members/lookup.js';
import { currentSite } from '../models/site/site.js';
import { type Context, contextOf, type Controller } from './context.js';
import { type FormPage, runPage } from './form-pages.js';
import { formState } from './forms.js';
import { merge, shownIn, type StoredFields } from './merging.js';
import type { ControllerResult } from './results.js';
import { renderPage } from './views.js';

class ChangedMeanwhile extends Error {}

/** The form as a new tab would show it, and the site and the viewer that it would be shown to. */
async function formNow(
  page: FormPage,
  { forum, viewer, request, response }: Context,
): Promise<Pick<Context, 'site' | 'viewer'> & { fields?: StoredFields }> {
  request.user =
    (viewer.member && (await accountById(forum.db.read, viewer.member.id))) ?? undefined;
  const context = {
    ...contextOf(forum, await currentSite(forum), request, response),
    body: {},
    isForFormsOnly: true,
  };
  const form = formState();
  const result = page.rule(context.viewer, context.site) && (await runPage(page, context));
  if (result && result.kind === 'page')
    renderPage(context, result.template, { ...result.data, form });
  return { site: context.site, viewer: context.viewer, fields: form.stored.get(request.path) };
}

/** Its first transaction starts with the check, under the lock. */
function checkingFirst(db: Database, check: () => Promise<void>): Database {
  let isChecked = false;
  return {
    ...db,
    write: (work) =>
      db.write(async (tx) => {
        if (!isChecked) await check();
        isChecked = true;
        return work(tx);
      }),
  };
}

export async function runEdit(
  controller: Controller,
  page: FormPage,
  context: Context,
): Promise<ControllerResult> {
  const shown = shownIn(context.body);
  if (!shown) return controller(context);
  const { fields, ...current } = await formNow(page, context);
  Object.assign(context, current);
  if (!fields) return controller(context);
  context.unchanged = merge(context.body, shown, fields);
  const db = checkingFirst(context.forum.db, async () => {
    if (!isDeepStrictEqual((await formNow(page, context)).fields, fields))
      throw new ChangedMeanwhile();
  });
  try {
    return await controller({ ...context, forum: { ...context.forum, db } });
  } catch (error) {
    if (error instanceof ChangedMeanwhile) return runEdit(controller, page, context);
    throw error;
  }
}
