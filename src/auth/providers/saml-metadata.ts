// What a SAML provider says of itself.

import { X509Certificate } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { MEGABYTE } from '../../base/files.js';
import { cached } from '../../base/cache.js';
import { decode } from '../../base/encodings.js';
import { MINUTE } from '../../base/time.js';
import type { SamlProvider } from '../../config/providers.js';
import { serviceUrl } from '../../config/urls.js';
import type { Forum } from '../../models/forum.js';
import { elementsAt, parseXml, textOf, type Element } from './xml.js';

export interface Metadata {
  entityId: string;
  loginUrl: string;
  /** In PEM. There are several while the provider changes its key. */
  certificates: string[];
  wantsSignedRequests: boolean;
}

const REDIRECT_BINDING = 'urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect';
const MOST_BYTES = 2 * MEGABYTE;
const KEPT_FOR = 5 * MINUTE;

async function open(forum: Forum, place: string): Promise<AsyncIterable<Uint8Array>> {
  if (!place.includes('://')) return createReadStream(place);
  // A redirect could lead to plain http, where anyone could swap the keys.
  const response = await fetch(place, {
    redirect: 'manual',
    signal: AbortSignal.timeout(forum.timeoutMs),
  });
  if (response.ok && response.body) return response.body;
  const target = response.headers.get('Location');
  throw new Error(
    target ? `It redirects to ${target}` : `It answers with status ${response.status}`,
  );
}

async function download(forum: Forum, place: string): Promise<string> {
  const chunks = [];
  let size = 0;
  for await (const chunk of await open(forum, place)) {
    if ((size += chunk.length) > MOST_BYTES)
      throw new Error('It is over 2 MB. Give the metadata of one provider, not of a federation');
    chunks.push(chunk);
  }
  return decode(Buffer.concat(chunks));
}

function certificatesOf(provider: Element): string[] {
  return elementsAt(provider, 'KeyDescriptor')
    .filter((key) => key.attributes.use !== 'encryption')
    .flatMap((key) => elementsAt(key, 'KeyInfo', 'X509Data', 'X509Certificate'))
    .map((element) => new X509Certificate(Buffer.from(textOf(element), 'base64')).toString());
}

function readMetadata(xml: string, now: Date): Metadata {
  const root = parseXml(xml);
  const [entity, ...others] = [root, ...elementsAt(root, 'EntityDescriptor')].filter(
    (each) => elementsAt(each, 'IDPSSODescriptor').length > 0,
  );
  const [provider] = entity ? elementsAt(entity, 'IDPSSODescriptor') : [];
  const entityId = entity?.attributes.entityID;
  if (!entity || !provider || !entityId) throw new Error('It describes no identity provider');
  if (others.length > 0) throw new Error('It describes several identity providers. Give only one');
  for (const end of [root, entity].map((each) => each.attributes.validUntil))
    if (end && new Date(end) < now) throw new Error(`It expired on ${end}`);

  const loginUrl = elementsAt(provider, 'SingleSignOnService').find(
    (service) => service.attributes.Binding === REDIRECT_BINDING,
  )?.attributes.Location;
  if (!loginUrl || !serviceUrl.safeParse(loginUrl).success)
    throw new Error('It has no https address for logging in with the HTTP-Redirect binding');
  const certificates = certificatesOf(provider);
  if (certificates.length === 0) throw new Error('It has no signing certificate');
  const wantsSignedRequests = /true|1/.test(provider.attributes.WantAuthnRequestsSigned ?? '');
  return { entityId, loginUrl, certificates, wantsSignedRequests };
}

/** Read again every few minutes, so that a new key needs no restart. */
export function metadataOf(forum: Forum, { metadata }: SamlProvider): Promise<Metadata> {
  const period = Math.floor(forum.now().getTime() / KEPT_FOR);
  return cached(forum.cache, 'saml metadata', period, async () =>
    readMetadata(await download(forum, metadata), forum.now()),
  ).catch((cause: unknown) => {
    throw new Error('SAML_METADATA cannot be used', { cause });
  });
}
