import { say, type Message } from '../message.js';
import type { Context } from './context.js';

/** What a member must do before anything else, and where. */
export function dutyOf({ viewer }: Context): { path: string; reason: Message } | undefined {
  if (!viewer.member?.passwordExpired) return undefined;
  return {
    path: '/preferences/password',
    reason: say('Your password has expired. Choose a new one first.'),
  };
}
