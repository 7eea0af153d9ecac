// Who goes first when the forum is overloaded, and what the others are told.

import type { NextFunction, Request, RequestHandler, Response } from 'express';
import { LRUCache } from 'lru-cache';
import { fingerprint, randomPassword, sameSecret, sign } from '../base/digest.js';
import { say } from '../base/message.js';
import { Refusal } from '../base/refusal.js';
import { HOUR, MINUTE, SECOND } from '../base/time.js';
import { chooseLanguage } from '../i18n/locales.js';
import { translator } from '../i18n/translator.js';
import type { Forum } from '../models/forum.js';
import type { OverloadTally } from '../models/overloads.js';
import { BLANK_SITE } from '../models/site/site.js';
import { readCookie, setCookie } from './cookies.js';
import type { GuestQueue, Rank } from './guest-queue.js';
import { render } from './templates.js';

/** The forum is overloaded while a guest waits this long. */
const OVERLOADED_MS = SECOND / 2;

const RETRY_SECONDS = 1;

/** A page with its pictures. More than that is a cookie which crawlers share. */
const MOST_FOR_A_COOKIE = 32;

const BUSY = new Refusal(503, say('The forum is very busy just now.'), {
  retryAfterSeconds: RETRY_SECONDS,
  code: 'overloaded',
});

const busyPages = new Map<string, string>();

/** Made without the database, and with no style or picture that would need another request. */
function busyPage(request: Request): string {
  const language = chooseLanguage(request.acceptsLanguages(), BLANK_SITE.settings.language);
  const html =
    busyPages.get(language) ??
    render('busy', { language, t: translator(language, BLANK_SITE.wording) });
  busyPages.set(language, html);
  return html;
}

function sendBusyPage(request: Request, response: Response): void {
  response.locals.refusal = BUSY;
  response.status(503).set({ 'Retry-After': RETRY_SECONDS, 'Cache-Control': 'no-store' });
  response.type('html').end(busyPage(request));
}

const signed = ({ config }: Forum, text: string): string =>
  `${text}.${sign(config.secret, `guest:${text}`)}`;

/** The request's cookie, if this forum has set it. */
function keptCookie(forum: Forum, request: Request): string | undefined {
  const { cookie } = request.headers;
  if (!cookie) return undefined;
  if (request.sessionID && cookie.includes(request.sessionID)) return request.sessionID;
  const value = readCookie({ forum, request }, 'guest') ?? '';
  return sameSecret(value, signed(forum, value.split('.')[0] ?? '')) ? value : undefined;
}

export interface Admission {
  /** Follows the session, which says who is a member. */
  toPages: RequestHandler;
  /** Credentials are checked straight after it, so a request with wrong ones costs little. */
  toApi: RequestHandler;
}

export function admission(forum: Forum, queue: GuestQueue, tally: OverloadTally): Admission {
  const refusedAt = new LRUCache<string, number>({ max: 5000, ttl: 10 * MINUTE });
  const askedWith = new Map<string, number>();

  const retryKey = (request: Request) =>
    fingerprint([request.ip, request.get('User-Agent'), request.originalUrl].join(' '));

  /** A search engine keeps no cookie, but asks again as it was told to. */
  function rankWithoutCookie(request: Request): Rank {
    const since = refusedAt.size > 0 ? refusedAt.get(retryKey(request)) : undefined;
    return since && performance.now() - since >= RETRY_SECONDS * SECOND ? 'returned' : 'unknown';
  }

  function hasRoom(cookie: string, response: Response): boolean {
    const count = askedWith.get(cookie) ?? 0;
    if (count >= MOST_FOR_A_COOKIE || response.closed) return false;
    askedWith.set(cookie, count + 1);
    response.on('close', () => {
      const left = (askedWith.get(cookie) ?? 1) - 1;
      if (left > 0) askedWith.set(cookie, left);
      else askedWith.delete(cookie);
    });
    return true;
  }

  function enqueue(
    request: Request,
    response: Response,
    next: NextFunction,
    { refuse, onOverload }: { refuse: () => void; onOverload?: () => void },
  ): void {
    const cookie = keptCookie(forum, request);
    const isPerson = (response.locals.isPerson = cookie !== undefined && hasRoom(cookie, response));
    const note = (isRefused: boolean) => {
      tally.add(request.get('User-Agent') ?? '', isRefused);
      if (!cookie) onOverload?.();
    };
    const turnAway = () => {
      note(true);
      refusedAt.set(retryKey(request), performance.now());
      // Without an address, a browser only scrolls to the page's fragment. The dot keeps `//host` a path.
      response.set('Refresh', `${String(RETRY_SECONDS)}; url=/.${request.originalUrl}`);
      refuse();
    };
    queue.add({
      rank: isPerson ? 'withCookie' : rankWithoutCookie(request),
      response,
      start(waitedMs) {
        if (waitedMs >= OVERLOADED_MS) note(false);
        next();
      },
      // What was typed into a form would be lost.
      refuse: ['GET', 'HEAD'].includes(request.method) ? turnAway : undefined,
    });
  }

  function letThrough(response: Response, next: NextFunction): void {
    queue.noteMember(response);
    next();
  }

  return {
    toPages(request, response, next) {
      if (request.user) letThrough(response, next);
      else
        enqueue(request, response, next, {
          refuse: () => sendBusyPage(request, response),
          onOverload: () =>
            setCookie({ forum, response }, 'guest', signed(forum, randomPassword()), HOUR),
        });
    },
    toApi(request, response, next) {
      if (request.headers.authorization) letThrough(response, next);
      else enqueue(request, response, next, { refuse: () => next(BUSY) });
    },
  };
}
