// The owner's defences against spam.

import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { parseRange } from '../../base/ip-addresses.js';
import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { canMatch, isDomain } from '../../content/watched-words.js';
import { staffAction } from '../audit/recording.js';
import { line, lines, onOrOff } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { settingsIn } from '../site/site.js';
import { changeSettings } from './general.js';

const linesOf = (entry: z.ZodType<string>) => lines(entry, LIMITS.listEntries);

function entryThat(
  isValid: (entry: string) => boolean,
  message: string,
  tidy = (entry: string) => entry,
) {
  return line(LIMITS.listEntry)
    .overwrite(tidy)
    .superRefine((entry, context) => {
      if (!isValid(entry)) context.addIssue({ code: 'custom', message, params: { entry } });
    });
}

/** What is pasted as an address, or written with a wildcard, means its domain. */
const bareDomain = (entry: string) => entry.replace(/^(https?:\/\/|\*?@|\*\.)(\S+?)\/?$/i, '$2');

const words = linesOf(entryThat(canMatch, 'There is no word in “{entry}”.', bareDomain));

export const spamSettingsForm = z.object({
  limitNewcomers: onOrOff,
  spamFilter: onOrOff,
  hideReported: onOrOff,
  guestReports: onOrOff,
  heldWords: words,
  refusedWords: words,
  blockedMailDomains: linesOf(
    entryThat(isDomain, 'Write a domain, like example.org, in place of “{entry}”.', bareDomain),
  ),
  blockedAddresses: linesOf(
    entryThat(
      (entry) => parseRange(entry) !== undefined,
      'Write an address or a range, like 203.0.113.0/24, in place of “{entry}”.',
    ),
  ),
  question: line(LIMITS.question).optional(),
  answers: linesOf(line(LIMITS.listEntry)),
});

export function saveSpamSettings(
  forum: Forum,
  viewer: Viewer,
  changes: z.infer<typeof spamSettingsForm>,
): Promise<void> {
  return staffAction(forum, viewer, 'settings.manage', async (tx, audit) => {
    await changeSettings(tx, audit, changes);
    const { question, answers } = await settingsIn(tx);
    if (question && answers.length === 0)
      throw invalid({ answers: say('A question needs at least one answer.') });
  });
}
