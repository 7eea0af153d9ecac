// A form acts once: sent again, it gets the first one's response.

import { subtle } from 'node:crypto';
import { parseSetCookie } from 'cookie';
import { digest, sign } from '../base/digest.js';
import { seal, unseal } from '../base/sealing.js';
import { MINUTE, SECOND } from '../base/time.js';
import {
  type Claim,
  claimForm,
  earlierResponse,
  sweepSentForms,
} from '../models/forms/sent-forms.js';
import type { Context } from './context.js';
import { cookieName, readCookie } from './cookies.js';
import type { FormState } from './forms.js';
import { isInPlace } from './params.js';
import { createResponse, deliver, type PreparedResponse, setHeaders } from './responses.js';
import type { PageResult, RedirectResult } from './results.js';
import { prepare } from './send.js';

/** How long a response is kept. One with a new session or a secret, and a page, which is large, get the shorter time. */
const SECOND_CLICK = 30 * SECOND;
const SECOND_TRY = 10 * MINUTE;

/** One send of one form. The token in it differs for each page that was shown. */
export interface Sending {
  key: string;
  /** Seals the response. It is not stored, so only the same request can open that. */
  sealingKey: string;
}

interface Kept extends Pick<PreparedResponse, 'status' | 'headers'> {
  body: string;
  cookies: string[];
  /** The session's cookie before the form, and after it. */
  sessions: (string | undefined)[];
}

/** Nothing for a script's own request, which no second click repeats. */
export async function sendingOf(context: Context): Promise<Sending | undefined> {
  const { forum, request, body, files } = context;
  if (isInPlace(context) || !body._csrf) return undefined;
  const sent: unknown[] = [request.url, body];
  for (const { name, bytes } of files)
    sent.push(name, Buffer.from(await subtle.digest('SHA-256', bytes)));
  const sealingKey = sign(forum.config.secret, `form:${JSON.stringify(sent)}`);
  return { key: digest(sealingKey), sealingKey };
}

async function keptFor({ forum }: Context, { key, sealingKey }: Sending): Promise<Kept | null> {
  const sealed = await earlierResponse(forum, key);
  return JSON.parse((sealed && unseal(sealingKey, sealed)) ?? 'null') as Kept | null;
}

function sendAgain({ request, response }: Context, { status, headers, body, cookies }: Kept): void {
  response.setHeader('Set-Cookie', cookies);
  deliver(request, response, createResponse(status, headers, body));
}

/** Comes before any check, since the first send may have renewed or ended the session. Returns whether it has responded. */
export async function repeatResponse(context: Context, sending: Sending): Promise<boolean> {
  const session = readCookie(context, 'session');
  const kept = session ? await keptFor(context, sending) : null;
  if (!kept?.sessions.includes(session)) return false;
  sendAgain(context, kept);
  return true;
}

/** For a form whose token is good. Gives nothing if it has responded, as another request acted on it first. */
export async function claimOrRepeat(
  context: Context,
  sending: Sending,
): Promise<Claim | undefined> {
  const browser = digest(readCookie(context, 'session') ?? '');
  for (;;) {
    const claim = await claimForm(context.forum, sending.key, browser);
    if (claim) return claim;
    const kept = await keptFor(context, sending);
    if (!kept) continue;
    sendAgain(context, kept);
    return undefined;
  }
}

export async function keepAndDeliver(
  context: Context,
  { sealingKey }: Sending,
  claim: Claim,
  result: PageResult | RedirectResult,
  form: FormState,
): Promise<void> {
  const { forum, request, response } = context;
  const prepared = await prepare(context, result, form);
  const bytes = setHeaders(request, response, prepared);
  // This has express-session add its cookie. Nothing is sent before the end.
  response.writeHead(response.statusCode);
  const cookies = [response.getHeader('Set-Cookie') ?? []].flat().map(String);
  const renewed = cookies
    .map((line) => parseSetCookie(line))
    .find(({ name }) => name === cookieName(forum.config, 'session'));
  const kept: Kept = {
    status: prepared.status,
    headers: prepared.headers,
    body: String(prepared.body),
    cookies,
    sessions: [readCookie(context, 'session'), renewed?.value],
  };
  const isBrief = result.kind === 'page' || result.secret !== undefined || renewed !== undefined;
  await claim.keep(seal(sealingKey, JSON.stringify(kept)), isBrief ? SECOND_CLICK : SECOND_TRY);
  if (result.kind === 'page') await sweepSentForms(forum);
  response.end(bytes);
}
