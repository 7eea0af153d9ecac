import type { Email } from 'postal-mime';

export interface MailFile {
  name: string;
  contentId: string;
  bytes: Buffer;
}

/** They prove or name the sender, and are nothing that was attached by hand. */
const SIGNATURE = /^application\/(x-)?(pgp|pkcs7)-signature$|^text\/x-vcard$/;

export function filesOf(mail: Email): MailFile[] {
  return mail.attachments
    .filter(({ mimeType }) => !SIGNATURE.test(mimeType))
    .map(({ filename, contentId = '', mimeType, content }) => ({
      name:
        filename ??
        `attachment.${/\/(\w{1,4})$/.exec(mimeType.replace('rfc822', 'eml'))?.[1] ?? 'bin'}`,
      contentId: contentId.replace(/[<>]/g, ''),
      bytes: Buffer.from(content as ArrayBuffer),
    }));
}
