import { memberOf } from '../../access/viewer.js';
import { say, type Message } from '../../base/message.js';
import { seal, unseal } from '../../base/sealing.js';
import { parse } from '../../models/forms/fields.js';
import { codeForm } from '../../models/logins/codes.js';
import * as factors from '../../models/logins/second-factor.js';
import { needsConfirmation } from '../../models/members/confirmed.js';
import type { Context, Controller } from '../../web/context.js';
import { flashOf } from '../../web/flash.js';
import { returnPathOr } from '../../web/params.js';
import { withQuery } from '../../web/paths.js';
import { page, redirect, type ControllerResult } from '../../web/results.js';

const HERE = '/preferences/second-factor';
const OVERVIEW = '/preferences/security';

/** The same until it is confirmed, so that a mistyped code does not mean scanning again. */
function offeredSecret({ forum: { config }, request: { session } }: Context): string {
  const offered = session.offeredTotp && unseal(config.secret, session.offeredTotp);
  const secret = offered ?? factors.newSecret();
  session.offeredTotp = seal(config.secret, secret);
  return secret;
}

function showCodes(context: Context, codes: string[], notice: Message): ControllerResult {
  return redirect(
    withQuery(HERE, { next: returnPathOr(context, OVERVIEW) }),
    notice,
    codes.join(' '),
  );
}

export const show: Controller = async (context) => {
  const { forum, site, viewer, query, body } = context;
  const data = {
    next: returnPathOr(context, OVERVIEW),
    isRequired: factors.mustHaveSecondFactor(site, memberOf(viewer)),
  };
  if (memberOf(viewer).hasSecondFactor && !query.replace && !body.code) {
    const codes = flashOf(context).secret?.split(' ');
    return page('preferences/second-factor', {
      ...data,
      codes,
      left: await factors.countRecoveryCodes(forum, viewer),
    });
  }
  if (needsConfirmation(forum, viewer))
    return redirect(OVERVIEW, say('Confirm your e-mail address first.'));
  const secret = offeredSecret(context);
  return page('preferences/new-second-factor', {
    ...data,
    secret,
    ...factors.enrolment(site, viewer, secret),
  });
};

export const create: Controller = async (context) => {
  const codes = await factors.addSecondFactor(
    context.forum,
    context.viewer,
    offeredSecret(context),
    parse(codeForm, context.body).code,
  );
  delete context.request.session.offeredTotp;
  return showCodes(context, codes, say('Two-factor authentication is on.'));
};

export const renewCodes: Controller = async (context) =>
  showCodes(
    context,
    await factors.renewRecoveryCodes(context.forum, context.viewer),
    say('Your old recovery codes no longer work.'),
  );

export const remove: Controller = async ({ forum, viewer }) => {
  await factors.removeSecondFactor(forum, viewer);
  return redirect(OVERVIEW, say('Two-factor authentication is off.'));
};
