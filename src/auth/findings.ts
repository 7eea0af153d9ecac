// What `stoa doctor` says of the places that people log in through.

import { describeError } from '../base/errors.js';
import type { Forum } from '../models/forum.js';
import type { Finding } from '../models/health/doctor.js';
import { protocolOf } from './providers/handshakes.js';

function tried(name: string, probe: Promise<string | Finding>): Promise<Finding> {
  return probe.then(
    (found) => (typeof found === 'string' ? { level: 'ok', words: found } : found),
    (error: unknown) => ({
      level: 'FAULT',
      words: `Logging in with ${name} cannot work. ${describeError(error)}`,
    }),
  );
}

export async function* loginFindings(forum: Forum): AsyncGenerator<Finding> {
  const { ldap } = forum.config;
  if (ldap)
    yield await tried(ldap.name, (await import('./ldap/probe.js')).probeDirectory(forum, ldap));
  for (const provider of forum.config.providers)
    yield await tried(provider.name, (await protocolOf(forum, provider)).probe());
}
