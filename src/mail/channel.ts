interface Link {
  label: string;
  url: string;
}

/** What is said to someone. A text message is its paragraphs alone. */
export interface Letter {
  forumName: string;
  language: string;
  subject: string;
  paragraphs: string[];
  link?: Link;
  /** What a member wrote, as plain text. */
  quotation?: string;
  /** Mail with the same key is shown as one thread. */
  threadKey?: string;
  unsubscribe?: Link;
}

/** A way to reach people. Both methods give up in time and throw an `Undelivered`. */
export interface Channel {
  /** `id` is the same for every attempt at one message. */
  send(recipient: string, letter: Letter, id: string): Promise<void>;
  /** Checks that the server answers, without sending anything. */
  probe(): Promise<void>;
}

export class Undelivered extends Error {
  constructor(
    /** The cause, in words for the forum's owner. */
    message: string,
    /** The fault lies with this recipient or message, so trying again is no use. */
    readonly isFinal = false,
  ) {
    super(message);
  }
}
