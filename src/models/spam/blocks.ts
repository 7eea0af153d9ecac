import ipaddr from 'ipaddr.js';
import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden, invalid } from '../../base/refusal.js';
import { asciiHost, isAmongHosts } from '../../content/links.js';
import type { Settings } from '../site/settings.js';

// The mail domains and network addresses that the owner has shut out.

type Range = [ipaddr.IPv4 | ipaddr.IPv6, number];

/** An address alone is a range of one. */
export function rangeOf(entry: string): Range | undefined {
  const [address = '', bits, ...rest] = entry.split('/');
  const isWellFormed = ipaddr.IPv4.isValidFourPartDecimal(address) || ipaddr.IPv6.isValid(address);
  if (!isWellFormed || rest.length > 0) return undefined;
  if (bits !== undefined) return ipaddr.isValidCIDR(entry) ? ipaddr.parseCIDR(entry) : undefined;
  const single = ipaddr.process(address);
  return [single, single.kind() === 'ipv4' ? 32 : 128];
}

export function refuseBlockedAddress({ blockedAddresses }: Settings, { address }: Viewer): void {
  if (blockedAddresses.length === 0 || !ipaddr.isValid(address)) return;
  const own = ipaddr.process(address);
  const isBlocked = blockedAddresses
    .map(rangeOf)
    .some((range) => range?.[0].kind() === own.kind() && own.match(range));
  if (isBlocked)
    throw forbidden(
      say('This forum takes nothing from your network. If you use a VPN, try without it.'),
    );
}

export function refuseBlockedDomain({ blockedMailDomains }: Settings, email: string): void {
  const hosts = [asciiHost(email.slice(email.lastIndexOf('@') + 1))];
  if (blockedMailDomains.some((domain) => isAmongHosts(domain, hosts)))
    throw invalid({
      email: say('This forum does not take addresses at that domain. Please use another.'),
    });
}
