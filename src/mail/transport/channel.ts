interface Link {
  label: string;
  url: string;
}

/** What is said to someone. A text message is its paragraphs alone. */
export interface Letter {
  forumName: string;
  /** Legible on white. */
  accent?: string;
  language: string;
  subject: string;
  paragraphs: string[];
  link?: Link;
  /** What a member wrote. The HTML is the forum's own rendering. */
  content?: { html: string; text: string };
  /** The threads of a digest. */
  entries?: { title: string; url: string; details: string; excerpt: string }[];
  /** Shown as the sender, beside the forum's name. */
  authorName?: string;
  /** Its Message-ID, if other mail is to refer to it. */
  key?: string;
  /** The keys of the thread, and then of the mail that it replies to. */
  references?: string[];
  replyTo?: string;
  /** Where a failure is to be reported, if not to the sender. */
  returnPath?: string;
  /** Small print after the link. */
  hint?: string;
  /** The Message-ID of a mail that came in, and that this replies to. */
  inReplyTo?: string;
  /** For mail programs' filters. */
  list?: string;
  unsubscribe?: Link;
}

/** A way to reach people. Both methods give up in time and throw an `Undelivered`. */
export interface Channel {
  /** `id` is the same for every attempt at one message. */
  send(recipient: string, letter: Letter, id: string): Promise<void>;
  /** Checks that the server responds, without sending anything. */
  probe(): Promise<void>;
}

export class Undelivered extends Error {
  constructor(
    /** The cause, in words for the forum's owner. */
    message: string,
    /** The fault lies with this recipient or message, so trying again is no use. */
    readonly isFinal = false,
    /** No other mail would reach that address either. */
    readonly isBadAddress = false,
  ) {
    super(message);
  }
}
