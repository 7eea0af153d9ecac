import { type Message, say } from '../../base/message.js';
import type { Forum } from '../../models/forum.js';
import { type ChannelName, isDown } from '../../mail/outbox/channels.js';

const DELAYED = {
  mail: 'The mail server is not answering, so any mail to you will be late. It is sent as soon as the server is back.',
  sms: 'The SMS gateway is not answering, so any code to you will be late. You may want to log in another way.',
};

/** What to tell someone who is now waiting for a message. */
export async function sentNotice(
  forum: Forum,
  channel: ChannelName,
  usual: Message,
): Promise<Message> {
  return (await isDown(forum, channel)) ? say(DELAYED[channel]) : usual;
}

export function linkSentNotice(forum: Forum, email: string): Promise<Message> {
  return sentNotice(forum, 'mail', say('Open the link that is on its way to {email}.', { email }));
}
