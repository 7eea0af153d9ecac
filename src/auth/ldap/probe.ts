import type { Ldap } from '../../config/ldap.js';
import type { Forum } from '../../models/forum.js';
import type { Finding } from '../../models/health/doctor.js';
import { withDirectory } from './connection.js';
import { findBySubjects, findPeople } from './entries.js';

/** For the doctor: goes as far as a login can without anyone's password. */
export function probeDirectory(forum: Forum, ldap: Ldap): Promise<Finding> {
  return withDirectory(forum, ldap, async (client) => {
    const people = await findPeople(client, ldap, [], 20);
    if (people.length === 0)
      throw new Error(
        'Nobody is found; check LDAP_BASE and LDAP_FILTER, and that LDAP_BIND_DN may read the entries',
      );
    const person = people.find(({ claims }) => claims.username);
    if (!person)
      throw new Error(`Nobody has ${ldap.attributes.login[0] ?? ''}; check LDAP_LOGIN_ATTRIBUTES`);
    // If this fails, members would be taken to have left.
    if ((await findBySubjects(client, ldap, [person.claims.subject])).length !== 1)
      throw new Error(
        `A search by ${ldap.attributes.id} does not find one entry; check LDAP_ID_ATTRIBUTE`,
      );
    if (!people.some(({ claims }) => claims.email))
      return {
        level: 'advice',
        words: 'The directory answers, but its people have no address; check LDAP_EMAIL_ATTRIBUTE.',
      };
    const [group] = people.flatMap(({ claims }) => claims.groups);
    const groups = group
      ? `Among their groups is ${group}.`
      : 'They are in no group; if they should be, check LDAP_GROUP_BASE.';
    return {
      level: 'ok',
      words: `The directory answers, and has people such as ${person.dn}. ${groups}`,
    };
  });
}
