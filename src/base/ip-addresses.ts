import ipaddr from 'ipaddr.js';

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** Such as `192.168.0.0/16`. An address alone is a range of one. */
export function parseRange(entry: string): [Address, number] | undefined {
  const [address = '', bits, ...rest] = entry.split('/');
  const isWellFormed = ipaddr.IPv4.isValidFourPartDecimal(address) || ipaddr.IPv6.isValid(address);
  if (!isWellFormed || rest.length > 0) return undefined;
  if (bits !== undefined) return ipaddr.isValidCIDR(entry) ? ipaddr.parseCIDR(entry) : undefined;
  const single = ipaddr.process(address);
  return [single, single.kind() === 'ipv4' ? 32 : 128];
}

export function isInAnyRange(address: Address, entries: string[]): boolean {
  return entries
    .map(parseRange)
    .some((range) => range?.[0].kind() === address.kind() && address.match(range));
}

/** A URL keeps an IPv6 address in brackets, which sockets and look-ups do not take. */
export function bareHostname({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}
