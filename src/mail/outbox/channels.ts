import { notFound } from '../../base/refusal.js';
import { Undelivered, type Channel } from '../transport/channel.js';
import type { Forum } from '../../models/forum.js';

export type ChannelName = 'mail' | 'sms';

/** Loaded on first use: many forums send nothing. */
export async function channelOf({ config, timeoutMs }: Forum, name: ChannelName): Promise<Channel> {
  if (name === 'mail' && config.mail)
    return (await import('../transport/smtp.js')).smtp(config.mail, config.origin, timeoutMs);
  if (name === 'sms' && config.sms)
    return (await import('../transport/twilio.js')).twilio(config.sms, timeoutMs);
  throw notFound();
}

/** Asked for every request alike, so that news of an outage says nothing about who has an account. */
export async function isDown(forum: Forum, name: ChannelName): Promise<boolean> {
  try {
    await (await channelOf(forum, name)).probe();
    return false;
  } catch (error) {
    if (error instanceof Undelivered) return true;
    throw error;
  }
}
