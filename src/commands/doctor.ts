import { loginFindings } from '../auth/findings.js';
import { inEnglish } from '../base/message.js';
import { incomingFindings } from '../mail/incoming/findings.js';
import { findings } from '../models/health/doctor.js';
import { withForum } from './running.js';

export function doctor({ repair = false }: { repair?: boolean }): Promise<void> {
  return withForum(async (forum) => {
    let faults = 0;
    for (const source of [findings(forum, repair), incomingFindings(forum), loginFindings(forum)])
      for await (const { level, words } of source) {
        console.log(`${level.padEnd(6)} ${words}`);
        faults += Number(level === 'FAULT');
      }
    if (faults > 0)
      throw new Error(
        inEnglish('found {count, plural, one {# fault} other {# faults}}', { count: faults }),
      );
  });
}
