import { say, type Message } from '../message.js';
import { mustHaveSecondFactor } from '../models/logins/second-factor.js';
import type { Context } from './context.js';

/** What a member must do before anything else, and where. */
export function dutyOf({
  site,
  viewer: { member },
}: Context): { path: string; reason: Message } | undefined {
  if (member?.passwordExpired) {
    return {
      path: '/preferences/password',
      reason: say('Your password has expired. Choose a new one first.'),
    };
  }
  if (member && !member.hasSecondFactor && mustHaveSecondFactor(site, member)) {
    return {
      path: '/preferences/second-factor',
      reason: say('Your role requires a second factor. Set one up first.'),
    };
  }
  return undefined;
}
