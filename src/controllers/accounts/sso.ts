import { z } from 'zod';
import { arrivalOf } from '../../auth/arrival.js';
import { logInByProvider } from '../../auth/gate.js';
import { beginHandshake, findProvider, finishHandshake } from '../../auth/providers/handshakes.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { linkIdentity, unlinkIdentities } from '../../models/accounts/identities.js';
import { blankOr, line, parse } from '../../models/forms/fields.js';
import type { Controller } from '../../web/context.js';
import { formState } from '../../web/forms.js';
import { leaveFor, redirect } from '../../web/results.js';
import { prepare } from '../../web/send.js';
import { saveSession } from '../../web/sessions.js';
import { show as showSecurity } from '../preferences/security.js';

const unlinkForm = z.object({ issuer: blankOr(line({ min: 1, max: 2000 })) });

/** A handshake without an arrival is for linking the identity to the member who began it. */
function begin(toLogIn: boolean): Controller {
  return async (context) => {
    const { forum, viewer, body, request } = context;
    const provider = findProvider(forum, body.provider);
    const insists = toLogIn && viewer.member !== null;
    const { address, handshake } = await beginHandshake(forum, provider, insists);
    request.session.handshake = {
      ...handshake,
      arrival: toLogIn ? arrivalOf(context, 'sso') : undefined,
    };
    await saveSession(request);
    return leaveFor(address, provider.name);
  };
}

export const beginLogin = begin(true);
export const beginLink = begin(false);

export const callback: Controller = async (context) => {
  const { forum, viewer, params, request } = context;
  const { name } = findProvider(forum, params.provider);
  const { handshake } = request.session;
  try {
    if (handshake?.arrival) return await logInByProvider(context, handshake.arrival);
    await linkIdentity(forum, viewer, await finishHandshake(context));
    return redirect(
      '/preferences/security',
      say('You can now log in with {name}.', { name: say(name) }),
    );
  } catch (error) {
    // The route's own page is the login form, which is no place for a member who was linking.
    if (!(error instanceof Refusal) || !viewer.member || !handshake || handshake.arrival)
      throw error;
    return {
      kind: 'prepared',
      prepared: await prepare(context, await showSecurity(context), formState({}, error)),
    };
  } finally {
    delete request.session.handshake;
  }
};

export const unlink: Controller = async ({ forum, viewer, body }) => {
  await unlinkIdentities(forum, viewer, parse(unlinkForm, body).issuer);
  return redirect('/preferences/security', say('Single sign-on has been unlinked.'));
};
