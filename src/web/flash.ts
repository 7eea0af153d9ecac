// What a redirect has to tell the next page waits in the session, sealed. Its key goes in a cookie, and
// so is part of the response, which a form that is sent twice gets twice.

import { randomPassword } from '../base/digest.js';
import type { Message } from '../base/message.js';
import { seal, unseal } from '../base/sealing.js';
import { MINUTE } from '../base/time.js';
import type { Context } from './context.js';
import { clearCookie, readCookie, setCookie } from './cookies.js';
import type { Flash } from './results.js';
import { sessionOf } from './session-data.js';
import { saveSession } from './sessions.js';

const LIFETIME = 10 * MINUTE;

type Sealed = Flash & { path: string; until: number };

export async function leaveFlash(context: Context, path: string, flash: Flash): Promise<void> {
  const key = randomPassword();
  const until = context.forum.now().getTime() + LIFETIME;
  const sealed: Sealed = { ...flash, path: path.replace(/[?#].*/, ''), until };
  context.request.session.flash = seal(key, JSON.stringify(sealed));
  setCookie(context, 'flash', key, LIFETIME);
  await saveSession(context.request);
}

export function flashOf(context: Context): Flash {
  const { forum, request } = context;
  const sealed = sessionOf(request)?.flash;
  const key = sealed && readCookie(context, 'flash');
  const flash = JSON.parse((key && unseal(key, sealed)) ?? 'null') as Sealed | null;
  if (!flash || flash.until < forum.now().getTime()) return {};
  return flash.path === request.path ? flash : { notice: flash.notice };
}

export function takeNotice(context: Context): Message | undefined {
  if (!sessionOf(context.request)) return undefined;
  clearCookie(context, 'flash');
  return flashOf(context).notice;
}
