import { createHash } from 'node:crypto';
import PostalMime, { addressParser, decodeWords, type Address, type Email } from 'postal-mime';
import { digest } from '../../base/digest.js';
import { withoutC1Controls } from '../../base/encodings.js';
import { cleanLine } from '../../content/text.js';
import { filesOf, type MailFile } from '../../mail/transport/files.js';
import { addressIn } from '../boards/members.js';
import type { RawMail } from './splitting.js';

export interface Mail {
  /** As HyperKitty names it. */
  id: string;
  /** What ties it to others: the ids of the mails before it, and Google's for its thread. */
  references: string[];
  time: number;
  subject: string;
  list: string;
  name: string;
  address: string;
  /** 1 if its addresses are written as `ann at example.org`. */
  isRespelt: number;
  text: string;
  html: string;
  files: MailFile[];
}

const BASE_32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';

export function idOf(messageId: string): string {
  const bits = BigInt(`0x${createHash('sha1').update(messageId).digest('hex')}`);
  return Array.from(
    { length: 32 },
    (_, at) => BASE_32[Number((bits >> BigInt(155 - 5 * at)) & 31n)],
  ).join('');
}

const idsIn = (header = ''): string[] =>
  [...header.matchAll(/<([^<>]{3,900})>/g)].map(([, id = '']) => idOf(id.replace(/\s/g, '')));

function senderOf(
  mail: Email,
  header: (name: string) => string,
): Pick<Mail, 'name' | 'address' | 'isRespelt'> {
  // Mailman's monthly files have `ann at example.org (Ann)`, with "at" in the list's language. HyperKitty's have `(a)`.
  const [, user, host, comment = ''] =
    /^([^\s@<"]+)(?: \p{L}{1,6} |\(a\))([\w-]+(?:\.[\w-]+)+)(?: \((.*)\))?$/u.exec(
      header('from'),
    ) ?? [];
  const from = host ? { name: decodeWords(comment), address: `${user ?? ''}@${host}` } : mail.from;
  // A list can put its own address there, and the sender's in another header.
  const [, own] = /^['"]?(.*?)['"]? via \S.*$/.exec(from?.name ?? '') ?? [];
  const others: Address[] = [
    ...['x-original-from', 'x-original-sender'].flatMap((name) => addressParser(header(name))),
    ...(mail.replyTo ?? []),
    ...(mail.cc ?? []).filter(({ name }) => name === own),
  ];
  const sender =
    own === undefined ? from : others.find(({ address }) => address && address !== from?.address);
  return {
    name: cleanLine(withoutC1Controls(own ?? from?.name ?? '')),
    address: addressIn(sender?.address ?? '') ?? '',
    isRespelt: Number(host !== undefined),
  };
}

function timeOf(
  { date }: Email,
  header: (name: string) => string,
  separator: string,
  now: Date,
): number {
  const dates = [
    date,
    header('received').split(';').at(-1),
    /\b[A-Z][a-z]{2} +\d\d? .*/.exec(separator)?.[0],
  ];
  const times = dates.map((text = '') =>
    Date.parse(/Z$|[+-]\d{4}|[A-Z]{3}/.test(text) ? text : `${text} UTC`),
  );
  // Clocks were often wrong.
  return times.find((time) => time > Date.UTC(1980, 0) && time <= now.getTime()) ?? now.getTime();
}

/** Nothing if its sender asked that it not be archived. `encoding` is for a mail that declares none. */
export async function parseMail(
  { separator, bytes }: Required<RawMail>,
  now: Date,
  encoding?: string,
): Promise<Mail | undefined> {
  const [head = ''] = bytes.toString('latin1', 0, 65_536).split(/\n\r?\n/, 1);
  const declared =
    encoding && !/^content-type:/im.test(head)
      ? `Content-Type: text/plain; charset=${encoding}\n`
      : '';
  const mail = await PostalMime.parse(Buffer.concat([Buffer.from(declared), bytes]));
  const header = (name: string) => mail.headers.find(({ key }) => key === name)?.value.trim() ?? '';
  if (/^(?!no$)./i.test(header('x-no-archive')) || /^no$/i.test(header('x-archive')))
    return undefined;
  const thread = header('x-gm-thrid');
  return {
    id: idsIn(mail.messageId)[0] ?? idOf(mail.messageId ?? digest(bytes.toString('latin1').trim())),
    references: [
      ...idsIn(mail.references),
      ...idsIn(mail.inReplyTo).slice(-1),
      ...(thread ? [`thread ${thread}`] : []),
    ],
    time: timeOf(mail, header, separator, now),
    subject: cleanLine(withoutC1Controls(mail.subject ?? '')),
    list: header('x-google-groups') || (/<([^.>]+)/.exec(header('list-id'))?.[1] ?? ''),
    ...senderOf(mail, header),
    text: withoutC1Controls(mail.text ?? ''),
    html: withoutC1Controls(mail.html ?? ''),
    files: filesOf(mail),
  };
}
