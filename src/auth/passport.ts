import type { Request, RequestHandler } from 'express';
import { type Authenticator, Passport } from 'passport';
import { loginBlockOf } from '../access/standing.js';
import type { Forum } from '../models/forum.js';
import type { Login } from '../models/logins/sessions.js';
import { currentAccount } from '../models/members/lookup.js';
import { type Context, runMiddleware } from '../web/context.js';
import { sessionOf } from '../web/session-data.js';
import { strategies, type StrategyName } from './strategies.js';

function createPassport(forum: Forum): Authenticator {
  const passport = new Passport() as Authenticator;
  for (const [name, strategy] of Object.entries(strategies(forum))) passport.use(name, strategy);
  // Passport calls this between emptying the session and saving it, so one write does it all.
  passport.serializeUser(
    (request: Request, login: object, done: (error: null, id: number) => void) => {
      request.session.login = login as Login;
      done(null, request.session.login.id);
    },
  );
  // Read afresh for every request, so that a change to an account holds at once.
  passport.deserializeUser((id: number, done) => {
    currentAccount(forum, id).then(
      (account) => done(null, account && !loginBlockOf(account, forum.now()) ? account : false),
      done,
    );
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
export function identify(context: Context, strategy: StrategyName): Promise<number | undefined> {
  const { locals } = context.response;
  locals.context = context;
  return new Promise((resolve, reject) => {
    const report = (error: Error | null, member?: { id: number } | false) =>
      error ? reject(error) : resolve(member ? member.id : undefined);
    runMiddleware(
      (locals.passport as Authenticator).authenticate(strategy, report) as RequestHandler,
      context,
    ).catch(reject);
  });
}
