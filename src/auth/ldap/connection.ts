import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect as connectTls } from 'node:tls';
import { Client } from 'ldapts';
import { bareHostname } from '../../base/ip-addresses.js';
import { SECOND } from '../../base/time.js';
import type { Ldap } from '../../config/ldap.js';
import type { Forum } from '../../models/forum.js';

/** For `catch`: names the variables that a failed step depends on. */
export function failing(words: string): (cause: unknown) => never {
  return (cause) => {
    throw new Error(words, { cause });
  };
}

async function prepare(client: Client, { startsTls, ca, bind }: Ldap, host: string): Promise<void> {
  if (startsTls)
    await client
      .startTLS({ ca, host, servername: isIP(host) ? undefined : host })
      .catch(
        failing(
          'StartTLS failed; check LDAP_URL, and give a private authority’s certificate in LDAP_CA',
        ),
      );
  if (bind)
    await client
      .bind(bind.dn, bind.password)
      .catch(failing('The directory refuses the forum; check LDAP_BIND_DN and LDAP_BIND_PASSWORD'));
}

/** One connection, bound as the account that searches, with one time limit for all of `work`. */
export async function withDirectory<T>(
  forum: Forum,
  ldap: Ldap,
  work: (client: Client) => Promise<T>,
): Promise<T> {
  const url = new URL(ldap.url);
  const [host, isSecure] = [bareHostname(url), url.protocol === 'ldaps:'];
  const address = { host, port: Number(url.port || (isSecure ? 636 : 389)) };
  const secureSocket = isSecure
    ? connectTls({ ...address, ca: ldap.ca, servername: isIP(host) ? undefined : host })
    : undefined;
  const socket = secureSocket ?? connect(address);
  // The library would connect again by itself, and then send a password without StartTLS.
  const only =
    <S extends Socket>(open: S) =>
    () => {
      if (open.destroyed) throw new Error('The connection was lost');
      return open;
    };
  const client = new Client({
    url: ldap.url,
    createConnection: only(socket),
    createSecureConnection: secureSocket && only(secureSocket),
  });

  async function converse(): Promise<T> {
    await once(socket, isSecure ? 'secureConnect' : 'connect').catch(
      failing(
        `Cannot connect; check LDAP_URL${isSecure ? ', and give a private authority’s certificate in LDAP_CA' : ''}`,
      ),
    );
    await prepare(client, ldap, host);
    return work(client);
  }

  const limit = 0.4 * forum.timeoutMs;
  const finished = new AbortController();
  const late = sleep(limit, undefined, finished).then(() => {
    throw new Error(`The server in LDAP_URL did not answer within ${limit / SECOND} seconds`);
  });
  try {
    return await Promise.race([converse(), late]);
  } finally {
    finished.abort();
    socket.on('error', () => undefined).destroy();
  }
}
