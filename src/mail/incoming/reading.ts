// What the forum needs to know of a mail that has come in.

import PostalMime, { type Email } from 'postal-mime';
import { MEGABYTE } from '../../base/files.js';
import { digest } from '../../base/digest.js';
import { withoutC1Controls } from '../../base/encodings.js';
import { LIMITS } from '../../config/limits.js';
import { markdownOfHtml } from '../text/replies/text.js';
import { fold } from '../../content/text.js';
import { filesOf, type MailFile } from '../transport/files.js';

export interface Incoming {
  /** The same each time that this mail arrives. */
  id: string;
  messageId: string;
  /** Every header that can name the address which it was sent to. */
  recipients: string;
  sender: string;
  inReplyTo: string;
  isAutomatic: boolean;
  /** The part of a bounce that programs read (RFC 3464). */
  deliveryStatus?: string;
  isTooLarge: boolean;
  text: string;
  html: string;
  /** The HTML as Markdown, unless there is none or too much. */
  markdown?: string;
  files: MailFile[];
}

/** Stands for a picture of the mail until it has an id. */
export const placeOf = (index: number): string => `/attachments/mailed-${index}-`;

/** Each is far past what a post can take, and bounds the work that follows. */
const MOST = { text: MEGABYTE, headers: 30_000, files: 200 };

const RECIPIENT_HEADERS = [
  'delivered-to',
  'x-original-to',
  'envelope-to',
  'x-envelope-to',
  'to',
  'cc',
  'received',
];
const AUTOMATIC_HEADERS = [
  'x-autoreply',
  'x-autorespond',
  'x-autoresponder',
  'x-failed-recipients',
  'x-ms-exchange-inbox-rules-loop',
  'list-id',
];

/** For programs that set no header. A person's reply starts with "Re:", or with the forum's name in brackets. */
const AUTOMATIC_SUBJECT =
  /^(auto(matic)?[ -]?(reply|response)|auto:|out of (the )?office|automatische antwort|abwesen|réponse automatique|respuesta automática|resposta automática|risposta automatica|automatisch antwoord|автоматический ответ|自动回复|自動返信|自動応答|رد تلقائي)/i;

/** RFC 3834, and what programs do instead. */
function isAutomatic(mail: Email, header: (name: string) => string): boolean {
  return (
    /^(?!no\b)./i.test(header('auto-submitted')) ||
    /^(bulk|junk|list|auto.?reply)/i.test(header('precedence') || header('x-precedence')) ||
    AUTOMATIC_HEADERS.some((name) => mail.headers.some(({ key }) => key === name)) ||
    /^<\s*>$/.test(header('return-path')) ||
    // Gmail's emoji reactions.
    mail.attachments.some(({ mimeType }) => mimeType.includes('email-reaction')) ||
    /^multipart\/report/i.test(header('content-type')) ||
    /^mailer-daemon@/i.test(mail.from?.address ?? '') ||
    AUTOMATIC_SUBJECT.test(mail.subject ?? '')
  );
}

/** `bytes` may be only the start of one that is too large. `envelopeTo` is the recipient, if the mail server says. */
export async function readIncoming(bytes: Buffer, envelopeTo = ''): Promise<Incoming> {
  const isTooLarge = bytes.length > LIMITS.mailBytes;
  // A mail server's pipe can begin with the line that separates the mails of an mbox file.
  const start = bytes.toString('latin1', 0, 5) === 'From ' ? bytes.indexOf('\n') + 1 : 0;
  const mail = await PostalMime.parse(bytes.subarray(start, isTooLarge ? MEGABYTE : undefined));
  const header = (name: string) =>
    mail.headers
      .filter(({ key }) => key === name)
      .map(({ value }) => value.trim())
      .join(' ');
  const messageId = /<[!-;=?-~]{3,900}>/.exec(mail.messageId ?? '')?.[0] ?? '';
  const [text = '', html = ''] = [mail.text, mail.html].map((part = '') =>
    withoutC1Controls(part.slice(0, MOST.text)),
  );
  const files = filesOf(mail).slice(0, MOST.files);
  const status = mail.attachments.find(({ mimeType }) =>
    /^message\/(global-)?delivery-status$/.test(mimeType),
  );
  return {
    id: digest(
      messageId || JSON.stringify([mail.date, text, html, files.map((file) => digest(file.bytes))]),
    ),
    messageId,
    recipients: [envelopeTo, ...RECIPIENT_HEADERS.map(header)].join(' ').slice(0, MOST.headers),
    sender: fold(mail.from?.address ?? ''),
    inReplyTo: mail.inReplyTo?.slice(0, MOST.headers) ?? '',
    isAutomatic: isAutomatic(mail, header),
    deliveryStatus:
      status && Buffer.from(status.content as ArrayBuffer).toString('utf8', 0, MOST.headers),
    isTooLarge,
    text,
    html,
    markdown: markdownOfHtml(html, (contentId) => {
      const index = files.findIndex((file) => file.contentId === contentId);
      return index < 0 ? undefined : placeOf(index);
    }),
    files,
  };
}
