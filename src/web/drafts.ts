import { LIMITS } from '../config/limits.js';
import { tryRateLimit } from '../models/core/rate-limits.js';
import type { Context } from './context.js';
import { formState, type FormState, writtenText } from './forms.js';
import { sessionOf } from './session-data.js';

/** Anyone can leave a draft, so it has room for the longest post and little more. */
const LONGEST = 2 * LIMITS.post.max + 2000;

/** Returns the text, to be shown as well. */
export async function keepDraft(
  { forum, viewer, request, body }: Context,
  path: string,
): Promise<Record<string, string>> {
  const text = writtenText(body);
  const values =
    typeof body.categoryId === 'string' ? { ...text, categoryId: body.categoryId } : text;
  const fits = Object.values(values).join('').length <= LONGEST;
  if (
    fits &&
    !(await forum.db.writeWithoutLock((db) => tryRateLimit(forum, db, viewer, 'leavingDrafts')))
  ) {
    request.session.draft = { path, values };
  }
  return text;
}

export function takeDraft({ request }: Context): FormState | undefined {
  const draft = sessionOf(request)?.draft;
  if (draft?.path !== request.path) return undefined;
  delete request.session.draft;
  return formState(draft.values);
}
