import type { Context } from './context.js';
import type { ControllerResult } from './results.js';
import type { Route } from './route.js';

/** A page's route, with what the table says of the forms on it. */
export interface FormPage extends Route {
  /** Match the actions of those that edit something. */
  editForms: RegExp[];
}

export const formPathOf = (route: Route): string => route.form ?? route.path;

export function asFormPage(page: Route, routes: Route[]): FormPage {
  const edits = routes.filter((route) => route.edits && formPathOf(route) === page.path);
  return {
    ...page,
    editForms: edits.map(({ path }) => new RegExp(`^${path.replace(/:\w+/g, '[^/]+')}$`)),
  };
}

/** The address of a route, with this request's parameters. */
export function pathFor({ path }: Route, { params }: Context): string {
  return path.replace(/:(\w+)/g, (_, name: string) => encodeURIComponent(String(params[name])));
}

/** Runs a page's controller, for a GET or to show a form again with more data. */
export async function runPage(
  page: FormPage,
  context: Context,
  data?: object,
): Promise<ControllerResult> {
  context.editForms = page.editForms;
  if (context.request.method === 'POST') context.draftPath = pathFor(page, context);
  const result = await page.controller(context);
  return data && result.kind === 'page' ? { ...result, data: { ...result.data, ...data } } : result;
}
