// The directory tells nobody when someone leaves, so it is asked about each member in turn.

import { describeError } from '../../base/errors.js';
import { after, MINUTE } from '../../base/time.js';
import type { Ldap } from '../../config/ldap.js';
import { dueForCheck, recordCheck } from '../../models/accounts/ldap-sync.js';
import { runInBackground } from '../../models/background.js';
import type { Forum } from '../../models/forum.js';
import { withDirectory } from './connection.js';
import { findBySubjects } from './entries.js';

const REST_AFTER_FAILURE = MINUTE;

/** Returns whether there was anyone to ask about. */
export async function checkMembers(forum: Forum, ldap: Ldap): Promise<boolean> {
  const due = await dueForCheck(forum);
  if (due.length === 0) return false;
  const subjects = due.map(({ subject }) => subject);
  const people = await withDirectory(forum, ldap, (client) =>
    findBySubjects(client, ldap, subjects),
  );
  await recordCheck(
    forum,
    due,
    people.map(({ claims }) => claims),
  );
  return true;
}

/** While the directory does not respond, everyone stays as they are. */
export function runLdapSync(forum: Forum, ldap: Ldap, signal: AbortSignal): Promise<void> {
  let restUntil = forum.now();
  return runInBackground(forum, signal, async () => {
    if (forum.now() < restUntil) return false;
    return checkMembers(forum, ldap).catch((cause: unknown) => {
      forum.log.warn(
        { cause: describeError(cause) },
        'could not ask the directory about its members',
      );
      restUntil = after(forum.now(), REST_AFTER_FAILURE);
      return false;
    });
  });
}
