import { isUtf8 } from 'node:buffer';
import type { Request } from 'express';

export function authorizationOf(request: Request): { scheme: string; value: string } | undefined {
  const [scheme, ...rest] = request.get('Authorization')?.trim().split(/\s+/) ?? [];
  return scheme ? { scheme: scheme.toLowerCase(), value: rest.join(' ') } : undefined;
}

export function basicCredentials(request: Request): { username: string; password: string } {
  const bytes = Buffer.from(authorizationOf(request)?.value ?? '', 'base64');
  // Browsers and Python send Latin-1 whatever the challenge asks for.
  const [username = '', ...password] = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1').split(':');
  return { username, password: password.join(':') };
}
