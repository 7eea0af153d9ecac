import type { ClientConfig } from 'pg';
import { SECOND } from '../base/time.js';

/** pg 8 checks both the authority and the host name in these, with a warning that pg 9 will not. */
const VERIFYING_MODES = ['allow', 'prefer', 'require', 'verify-ca'];

/** Reads a `postgresql://` URL into pg's settings, and the `?schema=` that pg does not know. */
export function parseUrl(url: string): { config: ClientConfig; schema?: string } {
  // As text, since pg accepts more than `URL` does, such as a user without a host.
  const [, base = url, query = ''] = /^(.*?)\?(.*)/s.exec(url) ?? [];
  const parameters = new URLSearchParams(query);
  const changes = new Map<string, string | undefined>([['options', undefined]]);

  const mode = parameters.get('sslmode') ?? '';
  const authority = parameters.get('sslrootcert');
  if (authority === 'system') changes.set('sslrootcert', undefined).set('sslmode', 'verify-full');
  else if (mode === 'verify-ca' && authority) changes.set('uselibpqcompat', 'true');
  else if (VERIFYING_MODES.includes(mode) && parameters.get('uselibpqcompat') !== 'true')
    changes.set('sslmode', 'verify-full');

  const pairs = [
    ...query.split('&').filter((pair) => !changes.has(pair.replace(/=.*/s, ''))),
    ...[...changes].flatMap(([name, value]) => (value ? `${name}=${value}` : [])),
  ];
  return {
    config: {
      connectionString: `${base}?${pairs.join('&')}`,
      // Apart from the URL, where it would override a search path that is added to it.
      options: parameters.get('options') ?? undefined,
      connectionTimeoutMillis: 10 * SECOND,
      keepAlive: true,
      keepAliveInitialDelayMillis: 30 * SECOND,
    },
    schema: parameters.get('schema') || undefined,
  };
}
