// Reading an assertion whose signature, issuer, audience and conditions the library has checked.

import { MINUTE } from '../../base/time.js';
import type { SamlProvider } from '../../config/providers.js';
import { email as address } from '../../models/forms/fields.js';
import type { Claims } from '../../models/logins/identity-sources.js';
import { elementsAt, parseXml, textOf, type Element } from './xml.js';

export interface Assertion {
  id: string;
  /** The request that it responds to. */
  inResponseTo: string;
  /** When the provider last checked the person, in milliseconds. */
  checkedAt?: number;
  person: Omit<Claims, 'issuer' | 'isRecent'>;
}

/** How far the provider's clock may be from ours. */
export const CLOCK_SKEW = 2 * MINUTE;

const BEARER = 'urn:oasis:names:tc:SAML:2.0:cm:bearer';
const MICROSOFT = 'http://schemas.xmlsoap.org/ws/2005/05/identity/claims';

/** The names under which providers send each attribute, the better first. */
const USUAL = {
  id: [
    'urn:oasis:names:tc:SAML:attribute:subject-id',
    'urn:oasis:names:tc:SAML:attribute:pairwise-id',
    ...['urn:oid:1.3.6.1.4.1.5923.1.1.1.13', 'eduPersonUniqueId'],
    ...['urn:oid:1.3.6.1.4.1.5923.1.1.1.10', 'eduPersonTargetedID'],
    ...['urn:oid:1.3.6.1.4.1.5923.1.1.1.6', 'eduPersonPrincipalName'],
    ...['urn:oid:0.9.2342.19200300.100.1.1', 'uid'],
  ],
  email: [
    ...['urn:oid:0.9.2342.19200300.100.1.3', 'urn:mace:dir:attribute-def:mail', 'mail', 'email'],
    ...['urn:oid:1.2.840.113549.1.9.1', 'emailAddress', `${MICROSOFT}/emailaddress`],
  ],
  name: [
    ...['urn:oid:2.16.840.1.113730.3.1.241', 'displayName'],
    'http://schemas.microsoft.com/identity/claims/displayname',
    ...['urn:oid:2.5.4.3', 'cn', 'name'],
  ],
  givenName: ['urn:oid:2.5.4.42', 'givenName', 'firstName', `${MICROSOFT}/givenname`],
  surname: ['urn:oid:2.5.4.4', 'sn', 'lastName', `${MICROSOFT}/surname`],
  username: ['urn:oid:0.9.2342.19200300.100.1.1', 'uid', 'username'],
  groups: [
    ...['groups', 'memberOf', 'urn:oid:1.3.6.1.4.1.5923.1.5.1.1', 'isMemberOf'],
    'http://schemas.microsoft.com/ws/2008/06/identity/claims/groups',
  ],
};

function attributesOf(assertion: Element): Map<string, string[]> {
  const attributes = new Map<string, string[]>();
  for (const attribute of elementsAt(assertion, 'AttributeStatement', 'Attribute')) {
    const name = attribute.attributes.Name ?? '';
    const values = elementsAt(attribute, 'AttributeValue').map(textOf).filter(Boolean);
    // Keycloak repeats the attribute for each value.
    if (values.length > 0) attributes.set(name, [...(attributes.get(name) ?? []), ...values]);
  }
  return attributes;
}

function personIn(assertion: Element, chosen: SamlProvider['attributes']): Assertion['person'] {
  const attributes = attributesOf(assertion);
  const given: Partial<Record<keyof typeof USUAL, string>> = chosen;
  const nameOf = (what: keyof typeof USUAL) =>
    given[what] ?? USUAL[what].find((name) => attributes.has(name)) ?? '';
  const first = (what: keyof typeof USUAL) => attributes.get(nameOf(what))?.[0];

  const [nameId] = elementsAt(assertion, 'Subject', 'NameID');
  const format = nameId?.attributes.Format ?? '';
  // A transient NameID is new at each login.
  const lasting = nameId && !format.endsWith(':transient') ? textOf(nameId) : '';
  const id = first('id');
  const subject = lasting && !chosen.id ? `NameID ${lasting}` : id && `${nameOf('id')} ${id}`;
  if (!subject)
    throw new Error(
      `The assertion has no lasting id. Have the provider send a persistent NameID, or set SAML_ID_ATTRIBUTE to one of: ${[...attributes.keys()].join(', ')}`,
    );
  // A persistent NameID is opaque, even if it has an @ in it.
  const mayBeAddress = /^$|:(emailAddress|unspecified)$/.test(format);
  const email = first('email') ?? (mayBeAddress ? address.safeParse(lasting).data : undefined);
  return {
    subject,
    name: first('name') ?? [first('givenName'), first('surname')].filter(Boolean).join(' '),
    username: first('username'),
    email,
    isEmailVerified: email !== undefined,
    groups: attributes.get(nameOf('groups')) ?? [],
  };
}

/** The library leaves the recipient unchecked, and takes an assertion that has no end. */
export function readAssertion(
  xml: string,
  { attributes }: SamlProvider,
  recipient: string,
  now: Date,
): Assertion {
  const assertion = parseXml(xml);
  const confirmation = elementsAt(assertion, 'Subject', 'SubjectConfirmation')
    .filter((each) => each.attributes.Method === BEARER)
    .flatMap((each) => elementsAt(each, 'SubjectConfirmationData'))
    .find((each) => each.attributes.Recipient === recipient);
  if (!confirmation) throw new Error(`The assertion’s recipient is not ${recipient}`);
  if (!(Date.parse(confirmation.attributes.NotOnOrAfter ?? '') + CLOCK_SKEW > now.getTime()))
    throw new Error('The assertion has expired; check both clocks');
  const [statement] = elementsAt(assertion, 'AuthnStatement');
  if (!statement) throw new Error('The assertion says nothing of a login');
  return {
    id: assertion.attributes.ID ?? '',
    inResponseTo: confirmation.attributes.InResponseTo ?? '',
    checkedAt: Date.parse(statement.attributes.AuthnInstant ?? '') || undefined,
    person: personIn(assertion, attributes),
  };
}
