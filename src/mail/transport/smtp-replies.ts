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

/** A full mailbox, or a fault of the message, the sender or the route. */
const NOT_THE_ADDRESS = /^5\.(1\.[78]|2\.[23]|[356]\.\d+|4\.[2356]|7\.\d+)$/;

/** Whether a report of failure, with its status code if it has one, says that the address takes no mail. */
export function isBadAddress(reply: string, status = ENHANCED_CODE.exec(reply)?.[1]): boolean {
  if (status && !VAGUE.includes(status))
    return status.startsWith('5') && !NOT_THE_ADDRESS.test(status);
  const code = ENHANCED_CODE.exec(reply)?.[1];
  if (code && !VAGUE.includes(code)) return isBadAddress(reply, code);
  return !TEMPORARY_WORDS.test(reply.replace(/\S*@\S*/g, '')) && !/spam|block|policy/i.test(reply);
}
