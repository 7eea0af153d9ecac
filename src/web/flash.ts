// What a redirect has to tell the next page. It goes in a cookie, and so is part of the response,
// which a form that is sent twice gets twice.

import type { Message } from '../base/message.js';
import { seal, unseal } from '../base/sealing.js';
import { MINUTE } from '../base/time.js';
import type { Context } from './context.js';
import { clearCookie, readCookie, setCookie } from './cookies.js';
import type { Flash } from './results.js';
import { sessionOf } from './session-data.js';

const LIFETIME = 10 * MINUTE;

type Sealed = Flash & { path: string; until: number };

/** Only its own session can open it. */
const keyOf = ({ forum, request }: Context): string =>
  `${forum.config.secret} ${request.sessionID}`;

export function leaveFlash(context: Context, path: string, flash: Flash): void {
  const until = context.forum.now().getTime() + LIFETIME;
  const sealed: Sealed = { ...flash, path: path.replace(/[?#].*/, ''), until };
  setCookie(context, 'flash', seal(keyOf(context), JSON.stringify(sealed)), LIFETIME);
}

export function flashOf(context: Context): Flash {
  const { forum, request } = context;
  const cookie = sessionOf(request) && readCookie(context, 'flash');
  const flash = JSON.parse((cookie && unseal(keyOf(context), cookie)) ?? 'null') as Sealed | null;
  if (!flash || flash.until < forum.now().getTime()) return {};
  return flash.path === request.path ? flash : { notice: flash.notice };
}

export function takeNotice(context: Context): Message | undefined {
  if (!sessionOf(context.request)) return undefined;
  clearCookie(context, 'flash');
  return flashOf(context).notice;
}
