// Finding people. Filters are built as objects, so what was typed is only ever a value.

import {
  AndFilter,
  EqualityFilter,
  FilterParser,
  OrFilter,
  type Client,
  type Entry,
  type Filter,
} from 'ldapts';
import { LDAP_KEY, type Ldap } from '../../config/ldap.js';
import type { Claims } from '../../models/logins/identity-sources.js';
import { failing } from './connection.js';

type Pair = [attribute: string, value: string | Buffer];

interface Person {
  dn: string;
  claims: Claims;
}

/** Servers respond with their own spelling of an attribute's name. */
function valuesOf(entry: Entry, attribute: string): (string | Buffer)[] {
  const name = Object.keys(entry).find((key) => key.toLowerCase() === attribute.toLowerCase());
  return [entry[name ?? ''] ?? []].flat();
}

/** An id can be bytes, as Active Directory's objectGUID is. */
function subjectOf(id: string | Buffer): string {
  const bytes = Buffer.from(id);
  return /^[$-~][ -~]*$/.test(bytes.toString('latin1'))
    ? bytes.toString()
    : `#${bytes.toString('hex')}`;
}

const idIn = (subject: string): string | Buffer =>
  subject.startsWith('#') ? Buffer.from(subject.slice(1), 'hex') : subject;

function anyOf(pairs: Pair[]): Filter {
  return new OrFilter({
    filters: pairs.map(([attribute, value]) => new EqualityFilter({ attribute, value })),
  });
}

/** Where the server keeps no `memberOf`, the groups are searched for the person. */
async function groupsOf(client: Client, { groupBase }: Ldap, entry: Entry): Promise<string[]> {
  const listed = valuesOf(entry, 'memberOf').map(String);
  if (!groupBase) return listed;
  const uids = valuesOf(entry, 'uid').map((uid): Pair => ['memberUid', uid]);
  const filter = anyOf([['member', entry.dn], ['uniqueMember', entry.dn], ...uids]);
  const { searchEntries } = await client
    .search(groupBase, { filter, attributes: ['1.1'] })
    .catch(failing('The search for groups failed; check LDAP_GROUP_BASE'));
  return [...listed, ...searchEntries.map(({ dn }) => dn)];
}

function personIn(entry: Entry, { attributes }: Ldap, groups: string[]): Person {
  const first = (attribute = '') => valuesOf(entry, attribute)[0]?.toString();
  const [id] = valuesOf(entry, attributes.id);
  if (!id)
    throw new Error(
      `${entry.dn} has no ${attributes.id}; check LDAP_ID_ATTRIBUTE, which is objectGUID for Active Directory`,
    );
  const email = first(attributes.email);
  const claims = {
    issuer: LDAP_KEY,
    subject: subjectOf(id),
    name: first(attributes.name) ?? first('cn') ?? '',
    // A handle is public, so it must not give an address away.
    username: first(attributes.login[0]),
    email,
    isEmailVerified: email !== undefined,
    isRecent: true,
    groups,
  };
  return { dn: entry.dn, claims };
}

function allowed({ filter }: Ldap): Filter {
  try {
    return FilterParser.parseString(filter);
  } catch (cause) {
    throw new Error('LDAP_FILTER is not a filter', { cause });
  }
}

/** Those whom the owner's filter allows and, if any pairs are given, who have one of them. */
export async function findPeople(
  client: Client,
  ldap: Ldap,
  pairs: Pair[],
  sizeLimit = 0,
): Promise<Person[]> {
  const { login, id, email, name } = ldap.attributes;

  const filter = new AndFilter({
    filters: [allowed(ldap), ...(pairs.length > 0 ? [anyOf(pairs)] : [])],
  });
  const { searchEntries } = await client
    .search(ldap.base, {
      filter,
      sizeLimit,
      attributes: [...new Set([...login, id, email, name, 'cn', 'uid', 'memberOf'])],
      explicitBufferAttributes: [id, 'objectGUID'],
    })
    .catch(failing('The search failed; check LDAP_BASE, and that LDAP_BIND_DN may read it'));
  return Promise.all(
    searchEntries.map(async (entry) => personIn(entry, ldap, await groupsOf(client, ldap, entry))),
  );
}

export function findBySubjects(client: Client, ldap: Ldap, subjects: string[]): Promise<Person[]> {
  return findPeople(
    client,
    ldap,
    subjects.map((subject) => [ldap.attributes.id, idIn(subject)]),
  );
}
