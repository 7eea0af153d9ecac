import type { Request } from 'express';
import { decode } from '../base/encodings.js';
import type { Strategy } from 'passport';
import { Strategy as CustomStrategy } from 'passport-custom';
import { Strategy as LocalStrategy } from 'passport-local';
import { z } from 'zod';
import { found } from '../base/refusal.js';
import { anyText, parse } from '../models/forms/fields.js';
import type { Forum } from '../models/forum.js';
import { codeForm, consumeLoginCode } from '../models/logins/codes.js';
import { findRemembered } from '../models/logins/devices.js';
import { demandOwnLogins } from '../models/logins/own-logins.js';
import { checkPasskey, credentialForm } from '../models/logins/passkeys.js';
import { checkCredentials } from '../models/passwords/checking.js';
import type { Context } from '../web/context.js';
import { readCookie } from '../web/cookies.js';
import { sessionOf } from '../web/session-data.js';
import { arrivalOf, type Method } from './arrival.js';
import { memberFor } from './linking.js';
import { mayUseOwnLogin } from './own-logins.js';
import { finishHandshake } from './providers/handshakes.js';

export function authorizationOf(request: Request): { scheme: string; value: string } | undefined {
  const [scheme, ...rest] = request.get('Authorization')?.trim().split(/\s+/) ?? [];
  return scheme ? { scheme: scheme.toLowerCase(), value: rest.join(' ') } : undefined;
}

export function basicCredentials(request: Request): { username: string; password: string } {
  const bytes = Buffer.from(authorizationOf(request)?.value ?? '', 'base64');
  // Browsers and Python send Latin-1 whatever the challenge asks for.
  const [username = '', ...password] = decode(bytes, 'latin1').split(':');
  return { username, password: password.join(':') };
}

export type StrategyName = Method | 'remembered' | 'basic' | 'ldap';

const credentials = z.object({ username: z.string(), password: z.string() });

type Finding = Promise<number | null | undefined>;

function report(
  finding: Finding,
  done: (error: unknown, member?: { id: number } | false) => void,
): void {
  finding.then((id) => done(null, id ? { id } : false), done);
}

const contextIn = (request: Request): Context => request.res?.locals.context as Context;

function custom(find: (context: Context) => Finding): Strategy {
  return new CustomStrategy((request, done) => report(find(contextIn(request)), done));
}

/** A password that is turned off counts as wrong, since the directory may have the same one. */
async function byPassword(context: Context, username: string, password: string): Finding {
  const id = await checkCredentials(context.forum, username, password);
  return id && (await mayUseOwnLogin(context, id)) ? id : undefined;
}

function ownLogin(find: (context: Context) => Finding): Strategy {
  return custom(async (context) => {
    const id = await find(context);
    if (id && !(await mayUseOwnLogin(context, id)))
      demandOwnLogins(context.forum.config, context.site.settings);
    return id;
  });
}

/** Each strategy only finds out whose account this is. Whether they get in is for the gate. */
export function strategies(forum: Forum): Record<StrategyName, Strategy> {
  return {
    password: new LocalStrategy({ passReqToCallback: true }, (request, username, password, done) =>
      report(byPassword(contextIn(request), username, password), done),
    ),
    basic: custom((context) => {
      const { username, password } = basicCredentials(context.request);
      return byPassword(context, username, password);
    }),
    ldap: custom(async (context) => {
      const { body, request } = context;
      const isForm = sessionOf(request) !== undefined;
      // The API's other endpoints read their body only after this.
      const typed = credentials.safeParse(body).data ?? basicCredentials(request);
      const { checkDirectoryPassword } = await import('./ldap/passwords.js');
      const claims = await checkDirectoryPassword(context, found(forum.config.ldap), typed);
      return (
        claims && memberFor(context, claims, isForm ? arrivalOf(context, 'password') : undefined)
      );
    }),
    code: ownLogin(async ({ viewer, body, request, response }) => {
      const session = sessionOf(request);
      const ticket = anyText.parse(session ? session.codeTicket : body.ticket);
      const login = await consumeLoginCode(
        forum,
        viewer,
        ticket,
        parse(codeForm, body).code,
        !session,
      );
      response.locals.wasClaimed = login?.wasClaimed;
      return login?.memberId;
    }),
    passkey: ownLogin(({ viewer, body }) =>
      checkPasskey(forum, viewer, parse(credentialForm, body).credential),
    ),
    sso: custom(async (context) => {
      const arrival = context.request.session.handshake?.arrival;
      const claims = await finishHandshake(context);
      if (arrival) arrival.isStale = !claims.isRecent;
      return memberFor(context, claims, arrival);
    }),
    remembered: custom(
      async (context) =>
        (await findRemembered(forum, readCookie(context, 'remember') ?? ''))?.memberId,
    ),
  };
}
