/** The enhanced status code (RFC 3463) comes straight after the reply code. */
const ENHANCED_CODE = /^\d{3}[ -]([245]\.\d{1,3}\.\d{1,3})\b/;

/** No such mailbox or domain, a disabled mailbox, or a message that is too large or cannot be carried. */
const PERMANENT = /^5\.(1\.([12346]|10)|2\.[13]|3\.4|6\.\d+)$/;

/** These say no more than the reply code. Postfix gives 5.1.0 for an unknown sender. */
const VAGUE = ['5.0.0', '5.1.0'];

/** Words for a setting that the owner can mend, or for a limit that passes. */
const TEMPORARY_WORDS = /relay(?! recipient)|auth|sender|quota|limit|too many|\bfull\b|later/i;

/**
 * Whether a server's reply finds fault with this recipient or message. Anything else, such as a refused
 * sender or a sending limit, may pass even though it comes as a 5xx, so that mail must wait.
 */
export function isPermanentFailure(command: string, reply: string): boolean {
  if (!['RCPT TO', 'DATA'].includes(command)) return false;
  const status = ENHANCED_CODE.exec(reply)?.[1];
  if (status && !VAGUE.includes(status)) return PERMANENT.test(status);
  // 501 is an address that the server cannot read. The words of a quoted address say nothing.
  return /^(55\d|501)/.test(reply) && !TEMPORARY_WORDS.test(reply.replace(/\S*@\S*/g, ''));
}
