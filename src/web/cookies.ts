import { parse } from 'cookie';
import type { CookieOptions } from 'express';
import type { Config } from '../config/config.js';
import type { Context } from './context.js';

/** The prefixes make browsers refuse the cookie from plain HTTP and, at the root, from subdomains. */
export function cookieName({ https, mount }: Config, name: string): string {
  return `${https ? (mount ? '__Secure-' : '__Host-') : ''}stoa.${name}`;
}

export function cookieOptions({ https, mount }: Config): CookieOptions {
  return { path: mount || '/', httpOnly: true, sameSite: 'lax', secure: https };
}

export function readCookie(
  { forum, request }: Pick<Context, 'forum' | 'request'>,
  name: string,
): string | undefined {
  return parse(request.headers.cookie ?? '')[cookieName(forum.config, name)];
}

export function setCookie(
  { forum: { config }, response }: Pick<Context, 'forum' | 'response'>,
  name: string,
  value: string,
  maxAge: number,
): void {
  response.cookie(cookieName(config, name), value, { ...cookieOptions(config), maxAge });
}

export function clearCookie(context: Context, name: string): void {
  const { config } = context.forum;
  if (readCookie(context, name))
    context.response.clearCookie(cookieName(config, name), cookieOptions(config));
}
