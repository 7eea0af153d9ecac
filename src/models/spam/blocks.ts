import ipaddr from 'ipaddr.js';
import type { Viewer } from '../../access/viewer.js';
import { isInAnyRange } from '../../base/ip-addresses.js';
import { say } from '../../base/message.js';
import { forbidden, invalid } from '../../base/refusal.js';
import { asciiHost, isAmongHosts } from '../../content/links.js';
import type { Settings } from '../site/settings.js';

// The mail domains and network addresses that the owner has shut out.

export function refuseBlockedAddress({ blockedAddresses }: Settings, { address }: Viewer): void {
  if (blockedAddresses.length === 0 || !ipaddr.isValid(address)) return;
  if (isInAnyRange(ipaddr.process(address), blockedAddresses))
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
