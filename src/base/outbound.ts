// Calls an address that was typed into the admin pages. It must be public, or allowed by the owner.

import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { request as plainRequest, type IncomingMessage } from 'node:http';
import { request as secureRequest } from 'node:https';
import type { LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';
import { bareHostname, isInAnyRange } from './ip-addresses.js';
import { SECOND } from './time.js';

export class PrivateAddress extends Error {
  constructor(readonly address: string) {
    super(`${address} is not a public address, and OUTBOUND_ALLOW does not name it`);
  }
}

const GLOBAL_IPV6 = '2000::/3';

export function mayConnectTo(address: string, allowed: string[]): boolean {
  const parsed = ipaddr.process(address);
  const isGlobal = parsed.kind() === 'ipv4' || isInAnyRange(parsed, [GLOBAL_IPV6]);
  return (parsed.range() === 'unicast' && isGlobal) || isInAnyRange(parsed, allowed);
}

/** Those of the host's addresses that may be called. */
export async function addressesOf(
  url: URL,
  allowed: string[],
): Promise<[LookupAddress, ...LookupAddress[]]> {
  const all = await lookup(bareHostname(url), { all: true });
  const [first, ...rest] = all.filter(({ address }) => mayConnectTo(address, allowed));
  if (!first) throw new PrivateAddress(all[0]?.address ?? url.hostname);
  return [first, ...rest];
}

interface Call {
  headers: Record<string, string>;
  body: string;
  allowed: string[];
  timeoutMs: number;
}

/** Connects only to the addresses that were checked, whatever the name gives next. It follows no redirect, and reads no body. */
export async function postOutbound(
  url: URL,
  { headers, body, allowed, timeoutMs }: Call,
): Promise<Pick<IncomingMessage, 'statusCode' | 'headers'>> {
  const signal = AbortSignal.timeout(timeoutMs);
  const addresses = await addressesOf(url, allowed);
  const checked: LookupFunction = (_name, { all }, done) =>
    all ? done(null, addresses) : done(null, addresses[0].address, addresses[0].family);
  const send = url.protocol === 'https:' ? secureRequest : plainRequest;
  const request = send(url, { method: 'POST', headers, lookup: checked, agent: false, signal });
  try {
    const [response] = (await once(request.end(body), 'response', { signal })) as [IncomingMessage];
    return response;
  } catch (error) {
    throw signal.aborted ? new Error(`No answer within ${timeoutMs / SECOND} seconds`) : error;
  } finally {
    request.on('error', () => undefined).destroy();
  }
}
