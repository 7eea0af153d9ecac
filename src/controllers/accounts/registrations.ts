import { digest } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import { addressForm } from '../../models/accounts/addresses.js';
import {
  registrationByTicket,
  resendRegistration,
} from '../../models/accounts/pending-registrations.js';
import { register, registrationForm } from '../../models/accounts/registration.js';
import { anyText, parse } from '../../models/forms/fields.js';
import {
  findInvitation,
  INVITATION_ENDED,
  type Invited,
} from '../../models/invitations/accepting.js';
import { newCaptcha } from '../../models/logins/captcha.js';
import { askedAtRegistration, parseWithValues } from '../../models/profile-fields/values.js';
import type { Context, Controller } from '../../web/context.js';
import { returnPathOr } from '../../web/params.js';
import { page, redirect, secretPage, type RedirectResult } from '../../web/results.js';
import { welcome } from './arriving.js';
import { linkSentNotice } from './sending.js';

/** The session keeps an invitation too, for someone who goes on to register by single sign-on. */
async function invitationOf({
  forum,
  viewer,
  request,
  query,
  body,
}: Context): Promise<{ secret: string; invited?: Invited }> {
  const secret = anyText.parse(body.invitation ?? query.invitation);
  if (secret) viewer.invitation = request.session.invitation = digest(secret);
  return { secret, invited: await findInvitation(forum, forum.db.read, viewer.invitation) };
}

export const show: Controller = async (context) => {
  const { forum, site, viewer, request, query } = context;
  if (viewer.member && request.method === 'GET')
    return redirect(
      returnPathOr(context, '/'),
      query.invitation
        ? say('That link is an invitation to register, and you are a member already.')
        : undefined,
    );
  const { secret, invited } = await invitationOf(context);
  const hasEnded = secret !== '' && !invited;
  const form = page('accounts/register', {
    next: returnPathOr(context, '/'),
    fields: askedAtRegistration(site),
    invited,
    invitation: invited && secret,
    ended: hasEnded && INVITATION_ENDED,
    challenge: !invited && site.settings.registrationCaptcha && newCaptcha(forum, viewer),
  });
  return { ...form, secret: secret !== '', status: hasEnded ? 404 : 200 };
};

async function toLookForMail({ forum }: Context, email: string): Promise<RedirectResult> {
  return redirect('/register/confirmation', await linkSentNotice(forum, email));
}

export const create: Controller = async (context) => {
  const { forum, site, viewer, request, body } = context;
  const { secret, invited } = await invitationOf(context);
  if (secret && !invited) throw forbidden(INVITATION_ENDED);
  const account = parseWithValues(registrationForm, askedAtRegistration(site), body);
  const registered = await register(forum, viewer, account, returnPathOr(context, '/'));
  if ('id' in registered) return welcome(context, registered);
  request.session.registrationTicket = registered.ticket;
  return toLookForMail(context, account.email);
};

export const showPending: Controller = async ({ forum, request }) => {
  const ticket = request.session.registrationTicket;
  const registration = await registrationByTicket(forum, forum.db.read, ticket);
  return registration
    ? secretPage('accounts/pending', { email: registration.email, next: registration.next })
    : redirect(
        '/login',
        say('No registration is waiting to be confirmed. If you have used the link, log in.'),
      );
};

export const resend: Controller = async (context) => {
  const { forum, viewer, request, body } = context;
  const { email } = parse(addressForm.partial(), body);
  const ticket = request.session.registrationTicket;
  return toLookForMail(context, await resendRegistration(forum, viewer, ticket, email));
};
