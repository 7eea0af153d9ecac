// A provider responds by a cross-site POST, which comes without our SameSite=Lax cookie. So the response
// is checked there and kept for a moment under a code, and the browser brings that code by GET, as in OAuth.

import { X509Certificate } from 'node:crypto';
import {
  generateServiceProviderMetadata,
  SAML,
  SamlStatusError,
  type SamlConfig,
} from '@node-saml/node-saml';
import { describeError } from '../../base/errors.js';
import { MINUTE } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import type { SamlProvider } from '../../config/providers.js';
import { truncate } from '../../content/text.js';
import { publicUrl, type Forum } from '../../models/forum.js';
import { issuerFor } from '../../models/logins/identity-sources.js';
import { findToken, issueToken, spendOnce } from '../../models/logins/tokens.js';
import { isRecent, SAML_PATHS, type Handshake, type Protocol } from './protocol.js';
import { CLOCK_SKEW, readAssertion, type Assertion } from './saml-assertions.js';
import { metadataOf } from './saml-metadata.js';

const OLDEST_ASSERTION = 10 * MINUTE;
const TIME_FOR_REDIRECT = 2 * MINUTE;

/** An XML id may not start with a digit. */
const requestIdOf = ({ nonce }: Handshake): string => `_${nonce}`;

function ownSettings(forum: Forum, { keys }: SamlProvider) {
  const key = keys?.key.toString();
  return {
    issuer: publicUrl(forum, SAML_PATHS.metadata),
    callbackUrl: publicUrl(forum, SAML_PATHS.consumer),
    privateKey: key,
    decryptionPvk: key,
    signatureAlgorithm: 'sha256',
    digestAlgorithm: 'sha256',
  } as const;
}

async function libraryFor(
  forum: Forum,
  provider: SamlProvider,
  more?: Partial<SamlConfig>,
): Promise<SAML> {
  const { entityId, loginUrl, certificates } = await metadataOf(forum, provider);
  return new SAML({
    ...ownSettings(forum, provider),
    entryPoint: loginUrl,
    idpIssuer: entityId,
    idpCert: certificates,
    // One of the two must still be signed, and providers differ in which.
    wantAssertionsSigned: false,
    wantAuthnResponseSigned: false,
    // The provider chooses how people log in, and how it names them.
    disableRequestedAuthnContext: true,
    identifierFormat: null,
    acceptedClockSkewMs: CLOCK_SKEW,
    maxAssertionAgeMs: OLDEST_ASSERTION,
    ...more,
  });
}

export function ownMetadata(forum: Forum, provider: SamlProvider): string {
  const certificate = provider.keys && new X509Certificate(provider.keys.cert).toString();
  return generateServiceProviderMetadata({
    ...ownSettings(forum, provider),
    publicCerts: certificate,
    decryptionCert: certificate,
    identifierFormat: 'urn:oasis:names:tc:SAML:2.0:nameid-format:persistent',
    wantAssertionsSigned: true,
  });
}

/** Anyone can send a response, and checking its signature takes longer with each element. */
function elementsIn(base64: string): number {
  return Buffer.from(base64, 'base64').toString().match(/<[^/]/g)?.length ?? 0;
}

async function accept(forum: Forum, provider: SamlProvider, SAMLResponse: string): Promise<string> {
  if (SAMLResponse.length > LIMITS.samlResponse || elementsIn(SAMLResponse) > LIMITS.samlElements)
    throw new Error('The answer is too large');
  const { profile } = await (
    await libraryFor(forum, provider)
  ).validatePostResponseAsync({ SAMLResponse });
  const { callbackUrl } = ownSettings(forum, provider);
  const assertion = readAssertion(
    profile?.getAssertionXml?.() ?? '',
    provider,
    callbackUrl,
    forum.now(),
  );
  return forum.db.write(async (tx) => {
    if (!(await spendOnce(forum, tx, `saml ${assertion.id}`, 2 * OLDEST_ASSERTION)))
      throw new Error('The assertion has been used before');
    return issueToken(
      forum,
      tx,
      { purpose: 'saml', data: JSON.stringify(assertion) },
      TIME_FOR_REDIRECT,
    );
  });
}

/** Checks a posted response, and gives the query for the callback. */
export function receiveResponse(
  forum: Forum,
  provider: SamlProvider,
  response: string,
): Promise<{ code?: string; error?: string }> {
  return accept(forum, provider, response).then(
    (code) => ({ code }),
    (cause: unknown) => {
      forum.log.warn({ cause: truncate(describeError(cause), 1000) }, 'a SAML answer was refused');
      const isDenied =
        cause instanceof SamlStatusError && /AuthnFailed|RequestDenied/.test(cause.xmlStatus);
      return { error: isDenied ? 'access_denied' : 'invalid' };
    },
  );
}

export function saml(forum: Forum, provider: SamlProvider): Protocol {
  return {
    async begin(handshake) {
      const request = {
        forceAuthn: handshake.insists,
        generateUniqueId: () => requestIdOf(handshake),
      };
      return (await libraryFor(forum, provider, request)).getAuthorizeUrlAsync(handshake.state, {});
    },

    async finish(handshake, response) {
      const data = await forum.db.write(async (tx) => {
        const token = await findToken(forum, tx, 'saml', response.get('code') ?? '');
        return token && (await tx.token.delete({ where: { id: token.id } })).data;
      });
      if (!data) throw new Error('No good answer came from the provider');
      const { inResponseTo, checkedAt, person } = JSON.parse(data) as Assertion;
      if (inResponseTo !== requestIdOf(handshake))
        throw new Error('The assertion does not answer this browser’s request');
      const issuer = issuerFor(provider, (await metadataOf(forum, provider)).entityId);
      return { ...person, issuer, isRecent: isRecent(forum, handshake, checkedAt) };
    },

    async probe() {
      const { entityId, certificates, wantsSignedRequests } = await metadataOf(forum, provider);
      const ends = certificates.map((pem) => Date.parse(new X509Certificate(pem).validTo));
      const until = new Date(Math.max(...ends)).toISOString().slice(0, 10);
      const advice =
        wantsSignedRequests && !provider.keys
          ? ' If it insists on signed requests, set SAML_CERT and SAML_KEY.'
          : '';
      return `SAML_METADATA describes ${entityId}, with a certificate until ${until}. Give it the forum’s metadata, ${ownSettings(forum, provider).issuer}.${advice}`;
    },
  };
}
