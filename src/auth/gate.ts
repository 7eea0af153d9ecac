import { promisify } from 'node:util';
import type { Context } from '../web/context.js';
import { saveSession } from '../web/sessions.js';

/** Every way of logging in ends here. Passport gives the session a new id and empties it. */
export async function admit({ request }: Context, memberId: number): Promise<void> {
  const { draft } = request.session;
  await promisify<object>(request.logIn.bind(request))({ id: memberId });
  if (!draft) return;
  request.session.draft = draft;
  await saveSession(request);
}

export async function leave({ request }: Context): Promise<void> {
  await promisify(request.logOut.bind(request) as (done: (error: unknown) => void) => void)();
}
