import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { SignedXml } from 'xml-crypto';
import { freePort } from '../../scripts/free-port.js';
import { ROLE } from '../../src/access/permissions.js';
import { MINUTE } from '../../src/base/time.js';
import { openForum } from '../../src/forum.js';
import { startServer } from '../../src/server.js';
import { startForum } from '../support/forum.js';
import { postAnswer, samlAnswer, startSimpleSaml, writeKeyPair } from '../support/simplesamlphp.js';
import { Visitor } from '../support/visitor.js';

const PEOPLE = {
  zoe: {
    uid: 'zoe',
    mail: 'Zoe@campus.example',
    displayName: 'Zoë Müller',
    memberOf: ['staff', 'physics'],
  },
  kim: { uid: 'kim@campus.example', 'urn:oid:1.2.840.113549.1.9.1': 'kim@home.example' },
  ann: { uid: 'ann@campus.example', cn: 'Ann Brown' },
  anonymous: { eduPersonAffiliation: 'student' },
};

async function withSaml({ variables = () => ({}), settings } = {}) {
  const provider = await startSimpleSaml(PEOPLE);
  const site = await startForum({ ...provider.env, ...(await variables(provider)) });
  await provider.trust(site.url, settings);
  const logIn = async (visitor, who = 'zoe', path) =>
    postAnswer(visitor, await samlAnswer(visitor, who, path));
  const refusals = () =>
    site.logs
      .filter(({ level }) => level === 40)
      .map(({ cause }) => cause)
      .join('\n');
  return { ...site, provider, logIn, refusals };
}

const withKeys = async ({ folder }) => {
  const { cert, key } = await writeKeyPair(folder, 'forum');
  return { SAML_CERT: cert, SAML_KEY: key };
};

test.each([
  ['as the two metadata have it', {}],
  ['under a sub-path', { variables: ({ env }) => ({ BASE_URL: `${env.BASE_URL}/forum` }) }],
  ['with only the assertion signed', { settings: { 'saml20.sign.response': false } }],
  ['with only the response signed', { settings: { 'saml20.sign.assertion': false } }],
  [
    'with a transient NameID',
    { settings: { NameIDFormat: 'urn:oasis:names:tc:SAML:2.0:nameid-format:transient' } },
  ],
  [
    'with attributes named by OID',
    { settings: { authproc: { 90: { class: 'core:AttributeMap', 0: 'name2oid' } } } },
  ],
  [
    'with signed requests and an encrypted assertion',
    {
      variables: withKeys,
      settings: { 'validate.authnrequest': true, 'assertion.encryption': true },
    },
  ],
])('someone logs in twice to one account, %s', async (_, options) => {
  const { guest, visitor, logIn, db, refusals } = await withSaml(options);
  expect((await logIn(guest, 'zoe', '/threads/new')).texts('h1'), refusals()).toEqual([
    'New thread',
  ]);
  expect((await logIn(visitor())).texts('.menu-name')).toEqual(['Zoë Müller']);
  expect(await db.member.findMany()).toMatchObject([
    { handle: 'zoe', email: 'zoe@campus.example', emailConfirmed: true },
  ]);
});

test('the address may be in Keycloak’s attribute or a NameID of no format, and becomes no name', async () => {
  const format = 'urn:oasis:names:tc:SAML:1.1:nameid-format:unspecified';
  const { visitor, logIn, db } = await withSaml({
    settings: { NameIDFormat: format, 'simplesaml.nameidattribute': 'uid' },
  });
  for (const who of ['kim', 'ann', 'zoe']) await logIn(visitor(), who);
  expect(await db.member.findMany({ orderBy: { id: 'asc' } })).toMatchObject([
    { email: 'kim@home.example', displayName: 'New member', handle: 'new_member' },
    { email: 'ann@campus.example', displayName: 'Ann Brown', handle: 'ann_brown' },
    { email: 'zoe@campus.example', handle: 'zoe' },
  ]);
});

/** Changes the assertion, and signs it again with the given key, if any. */
function rewrite(answer, change, keyFile) {
  let xml = change(Buffer.from(answer.SAMLResponse, 'base64').toString());
  if (keyFile) {
    const algorithm = 'http://www.w3.org/2001/10/xml-exc-c14n#';
    const signer = new SignedXml({
      privateKey: readFileSync(keyFile),
      canonicalizationAlgorithm: algorithm,
      signatureAlgorithm: 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha256',
    });
    const xpath = "//*[local-name()='Assertion']";
    signer.addReference({
      xpath,
      transforms: ['http://www.w3.org/2000/09/xmldsig#enveloped-signature', algorithm],
      digestAlgorithm: 'http://www.w3.org/2001/04/xmlenc#sha256',
    });
    signer.computeSignature(unsigned(xml), {
      location: { reference: `${xpath}/*[1]`, action: 'after' },
    });
    xml = signer.getSignedXml();
  }
  return { ...answer, SAMLResponse: Buffer.from(xml).toString('base64') };
}

const unsigned = (xml) => xml.replace(/<ds:Signature.*?<\/ds:Signature>/gs, '');
const replacing = (pattern, text) => (xml) => xml.replace(pattern, text);

test('an answer with anything wrong lets nobody in, and the log says what', async () => {
  const { guest, provider, logs, refusals, db } = await withSaml();
  const own = join(provider.folder, 'idp.key');
  const { key: foreign } = await writeKeyPair(provider.folder, 'foreign');
  for (const [change, key, words] of [
    [replacing('Zoë', 'Eve'), undefined, 'signature'],
    [unsigned, undefined, 'signature'],
    [unsigned, foreign, 'signature'],
    [
      replacing(/<saml:Assertion.*<\/saml:Assertion>/s, (whole) => unsigned(whole) + whole),
      undefined,
      'signature',
    ],
    [replacing(/(<saml:Audience>)[^<]*/, '$1https://other.example'), own, 'audience'],
    [replacing(/(<saml:Issuer>)[^<]*/g, '$1https://other.example'), own, 'issuer'],
    [replacing(/Recipient="[^"]*/, 'Recipient="https://other.example'), own, 'recipient'],
    [replacing(/NotOnOrAfter="\d+/g, 'NotOnOrAfter="2020'), own, 'No valid subject confirmation'],
    [replacing(/NotBefore="\d+/, 'NotBefore="2999'), own, 'not yet valid'],
    [replacing(/InResponseTo="[^"]*"/g, ''), own, 'does not answer'],
    [() => 'nonsense', undefined, ''],
    [(xml) => xml + ' '.repeat(300_000), undefined, 'too large'],
    [(xml) => xml + '<a/>'.repeat(3000), undefined, 'too large'],
  ]) {
    logs.length = 0;
    const page = await postAnswer(guest, rewrite(await samlAnswer(guest, 'zoe'), change, key));
    expect([page.status, refusals()], String(change)).toEqual([
      503,
      expect.stringContaining(words),
    ]);
  }
  expect(await db.member.count()).toBe(0);
  await postAnswer(guest, rewrite(await samlAnswer(guest, 'zoe'), unsigned, own));
  expect(await guest.name()).toBe('Zoë Müller');
});

test('an answer works once among all nodes, and only in the browser that asked', async () => {
  const { forum, guest, visitor, refusals } = await withSaml();
  const port = await freePort();
  onTestFinished(await startServer(await openForum({ ...forum.config, port }, { log: forum.log })));
  const atOtherNode = Object.assign(new Visitor(`http://localhost:${port}`), { jar: guest.jar });
  const answer = await samlAnswer(guest, 'zoe');
  expect((await postAnswer(atOtherNode, answer)).texts('.menu-name')).toEqual(['Zoë Müller']);

  const [thief, victim] = [visitor(), visitor()];
  const { RelayState } = await samlAnswer(thief, 'zoe');
  expect((await postAnswer(thief, { ...answer, RelayState })).status).toBe(503);
  expect(refusals()).toContain('used before');
  expect((await postAnswer(victim, await samlAnswer(thief, 'zoe'))).status).toBe(400);
  const states = await samlAnswer(victim, 'zoe');
  await postAnswer(victim, { ...(await samlAnswer(thief, 'zoe')), RelayState: states.RelayState });
  expect([await thief.name(), await victim.name()]).toEqual([undefined, undefined]);
});

test('someone whom the provider merely remembers must log in there before a sensitive change', async () => {
  const { guest, logIn, travel } = await withSaml();
  await logIn(guest);
  await guest.post('/logout');
  travel(6 * MINUTE);
  await logIn(guest);
  const there = await guest.submit('/preferences/password', 'Log in with Campus');
  expect(there.field('AuthState')).toBeTruthy();
});

test('a provider that gives no lasting id is refused with advice', async () => {
  const { guest, logIn, refusals } = await withSaml({
    settings: { NameIDFormat: 'urn:oasis:names:tc:SAML:2.0:nameid-format:transient' },
  });
  expect((await logIn(guest, 'anonymous')).status).toBe(503);
  expect(refusals()).toContain('set SAML_ID_ATTRIBUTE to one of: eduPersonAffiliation');
});

test('the doctor says what is wrong with the metadata', async () => {
  const { checkLogins, provider, url } = await withSaml();
  const good = await (await fetch(provider.env.SAML_METADATA)).text();
  const file = join(provider.folder, 'metadata.xml');
  const entity = good.replace(/<\?xml.*?>/, '');
  for (const [xml, words] of [
    [`\uFEFF${good}`, /^ok .*\/idp, with a certificate until/],
    [Buffer.from(`\uFEFF${good}`, 'utf16le'), /^ok/],
    ['', /not XML/],
    [good.slice(0, 900), /^FAULT/],
    [await (await fetch(`${url}/login/saml/metadata`)).text(), /no identity provider/],
    [`<EntitiesDescriptor>${entity}${entity}</EntitiesDescriptor>`, /several/],
    [good.replace('entityID', 'validUntil="2020-01-01T00:00:00Z" entityID'), /expired/],
    [good.replaceAll('HTTP-Redirect', 'HTTP-POST'), /HTTP-Redirect/],
    [good.replace('use="signing"', 'use="encryption"'), /no signing certificate/],
  ]) {
    writeFileSync(file, xml);
    expect(await checkLogins({ SAML_METADATA: file })).toMatch(words);
  }
  expect(await checkLogins({ SAML_METADATA: `${file}.gone` })).toMatch(
    /SAML_METADATA.*no such file/,
  );
});

test('an attribute’s groups give roles', async () => {
  const { guest, logIn, member } = await withSaml();
  await (
    await member('Root', 'ADMIN')
  ).submit('/admin/logins/groups', 'Add', { group: 'physics', roleId: ROLE.MODERATOR });
  expect((await logIn(guest, 'zoe', '/moderation')).status).toBe(200);
});
