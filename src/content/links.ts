// Where rendered HTML leads.

import { plainText } from './markdown.js';

import { domainToASCII } from 'node:url';

/** Links and images that lead off the forum's host, as addresses. */
export function outsideLinksIn(html: string, origin: string): URL[] {
  return [...html.matchAll(/<(?:a href|span data-image)="([^"]*)"/g)].flatMap(
    ([, written = '']) => {
      const address = plainText(written);
      // A browser might make something of what cannot be read here.
      const url = URL.canParse(address, origin)
        ? new URL(address, origin)
        : new URL('about:invalid');
      return url.origin === origin ? [] : url;
    },
  );
}

/** The form in which hosts are compared. */
export function asciiHost(name: string): string {
  return domainToASCII(name).replace(/\.$/, '') || name;
}

/** Whether any of these hosts, as `asciiHost` gives them, is the domain or under it. */
export function isAmongHosts(domain: string, hosts: string[]): boolean {
  const wanted = asciiHost(domain);
  return hosts.some((host) => host === wanted || host.endsWith(`.${wanted}`));
}
