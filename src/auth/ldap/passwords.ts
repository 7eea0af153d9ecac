import { ResultCodeError, type Client } from 'ldapts';
import { describeError } from '../../base/errors.js';
import { digest } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import type { Ldap } from '../../config/ldap.js';
import { LIMITS } from '../../config/limits.js';
import { cleanLine } from '../../content/text.js';
import type { Claims } from '../../models/logins/identity-sources.js';
import { countedFirst } from '../../models/logins/throttle.js';
import type { Context } from '../../web/context.js';
import { knownMemberIds } from '../known-browsers.js';
import { withDirectory } from './connection.js';
import { findPeople } from './entries.js';

/** Bad credentials, and what servers say of a locked or disabled account (RFC 4511). */
const REFUSALS = [19, 48, 49, 53];

function binds(client: Client, dn: string, password: string): Promise<boolean> {
  return client.bind(dn, password).then(
    () => true,
    (error: unknown) => {
      if (error instanceof ResultCodeError && REFUSALS.includes(error.code)) return false;
      throw error;
    },
  );
}

async function isKnownBrowser(context: Context, { issuer, subject }: Claims): Promise<boolean> {
  const where = { issuer, subject, memberId: { in: knownMemberIds(context) } };
  return (await context.forum.db.read.identity.count({ where })) > 0;
}

/** Searches for the name and binds as its entry. Gives nothing if either is wrong. */
export async function checkDirectoryPassword(
  context: Context,
  ldap: Ldap,
  { username, password }: { username: string; password: string },
): Promise<Claims | undefined> {
  const { forum } = context;
  const name = cleanLine(username);
  // Servers take a bind without a password for an anonymous one, and some stop reading at a NUL.
  if (!password || password.includes('\0') || password.length > 4 * LIMITS.password.max)
    return undefined;
  if (!name || name.length > LIMITS.address.max) return undefined;

  return withDirectory(forum, ldap, async (client) => {
    const [person, other] = await findPeople(
      client,
      ldap,
      ldap.attributes.login.map((attribute) => [attribute, name]),
      2,
    );
    if (person && other)
      forum.log.warn(
        { entries: [person.dn, other.dn] },
        'two entries of the directory have the same login',
      );
    if (!person || other) return undefined;
    const guess = () => binds(client, person.dn, password);
    // An entry has many spellings, and a forum account can share one of them, so it has a count of its own.
    const isRight = (await isKnownBrowser(context, person.claims))
      ? await guess()
      : await countedFirst(forum, `entry:${digest(person.claims.subject)}`, guess);
    return isRight ? person.claims : undefined;
  }).catch((cause: unknown) => {
    if (cause instanceof Refusal) throw cause;
    forum.log.warn({ cause: describeError(cause) }, 'logging in with the directory failed');
    throw new Refusal(
      503,
      say(
        'Logging in with {name} is not working just now, so try again later. If your account has a password of its own here, that was not right.',
        { name: say(ldap.name) },
      ),
    );
  });
}
