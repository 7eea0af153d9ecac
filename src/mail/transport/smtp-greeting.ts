import { isIP } from 'node:net';
import os from 'node:os';
import { domainToASCII } from 'node:url';

const isDomain = (name: string): boolean =>
  name.includes('.') && !isIP(name) && !/^localhost\.|\.(localhost|localdomain)$/.test(name);

/**
 * The name to give in EHLO. Where the machine's name has no dot, as in a container, nodemailer would say
 * `[127.0.0.1]`, which Google's relay refuses.
 */
export function greetingName(forumHost: string, sender = ''): string | undefined {
  const senderDomain = domainToASCII(/@([^@>]+)>?$/.exec(sender)?.[1] ?? '');
  const domain = [forumHost, os.hostname(), senderDomain].find(isDomain);
  if (domain) return domain;
  if (forumHost.startsWith('[')) return forumHost.replace('[', '[IPv6:');
  return isIP(forumHost) ? `[${forumHost}]` : undefined;
}
