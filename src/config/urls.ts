import { resolve } from 'node:path';
import { z } from 'zod';

export function isLoopback(url: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/i.test(new URL(url).hostname);
}

/** Credentials travel to it, so only this machine may be reached without TLS. */
export const serviceUrl = z
  .url({ protocol: /^https?$/, error: 'must start with https://', abort: true })
  .refine((url) => url.startsWith('https:') || isLoopback(url), 'must start with https://');

export type Dialect = 'sqlite' | 'postgresql';

export interface Location {
  dialect: Dialect;
  /** A file's path or a connection string. */
  address: string;
}

export function parseDatabaseUrl(url: string): Location {
  return url.startsWith('file:')
    ? { dialect: 'sqlite', address: resolve(url.slice('file:'.length)) }
    : { dialect: 'postgresql', address: url };
}
