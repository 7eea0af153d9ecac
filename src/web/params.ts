import { found } from '../base/refusal.js';
import { draftId } from '../models/drafts/reading.js';
import type { Context } from './context.js';
import { localPath } from './paths.js';

export function draftIdOf({ params }: Context): string {
  return found(draftId.safeParse(params.draftId).data);
}

/** The page that a button was pressed on, or that a visitor was on their way to, where the request says so. */
export function returnPathOr({ body, query }: Context, fallback: string): string {
  return localPath(body.next ?? query.next ?? fallback);
}

/** Leaves out of an edit's input what its user left alone. */
export function changedIn<T extends object>({ unchanged }: Context, input: T): Partial<T> {
  return Object.fromEntries(
    Object.entries(input).filter(([name]) => !unchanged?.has(name)),
  ) as Partial<T>;
}

/** Leaves out of a patch's input what was not sent, which a form's schema would read as unticked. */
export function sentIn<T extends object>({ body }: Context, input: T): Partial<T> {
  return Object.fromEntries(Object.entries(input).filter(([name]) => name in body)) as Partial<T>;
}

/** Whether a script of the page sent this, and wants JSON in place of another page. */
export function isInPlace({ request }: Pick<Context, 'request'>): boolean {
  return request.get('Stoa-In-Place') !== undefined;
}

/** Whether the request used this very address, rather than an old slug or a page past the end. */
export function isAt(context: Context, path: string, page: number): boolean {
  return decodeURI(context.request.path) === decodeURI(path) && context.pageNumber === page;
}
