import type { RequestHandler } from 'express';
import { Passport, type Authenticator } from 'passport';
import { Strategy as LocalStrategy } from 'passport-local';
import type { Account } from '../access/viewer.js';
import type { Forum } from '../forum.js';
import { checkCredentials, findAccount } from '../models/members/accounts.js';
import { pass, type Context } from '../web/context.js';
import { sessionOf } from '../web/sessions.js';

function createPassport(forum: Forum): Authenticator {
  const passport = new Passport() as Authenticator;
  passport.use(
    new LocalStrategy((username, password, done) => {
      checkCredentials(forum, username, password).then(
        (id) => done(null, id ? { id } : false),
        done,
      );
    }),
  );
  passport.serializeUser((member, done) => done(null, (member as Account).id));
  // Read afresh for every request, so that a change to an account holds at once.
  passport.deserializeUser((id: number, done) => {
    findAccount(forum.db.read, { id }).then((account) => done(null, account ?? false), done);
  });
  return passport;
}

/** Puts the session's member, if any, in `request.user`. */
export function authentication(forum: Forum): RequestHandler[] {
  const passport = createPassport(forum);
  const restore = passport.session() as RequestHandler;
  return [
    passport.initialize(),
    (request, response, next) => {
      response.locals.passport = passport;
      if (sessionOf(request)) void restore(request, response, next);
      else next();
    },
  ];
}

/** Runs a strategy and returns whose credentials these are. Only the gate logs anyone in. */
export function identify(context: Context, strategy: string): Promise<number | undefined> {
  const passport = context.response.locals.passport as Authenticator;
  return new Promise((resolve, reject) => {
    const report = (error: Error | null, member?: { id: number } | false) =>
      error ? reject(error) : resolve(member ? member.id : undefined);
    pass(passport.authenticate(strategy, report) as RequestHandler, context).catch(reject);
  });
}
