import { z } from 'zod';
import type { Forum } from '../forum.js';
import { DIGESTS } from '../../mail/digests/schedule.js';

export const digestSettingsForm = z.object({
  newMemberDigest: z.enum(DIGESTS, 'Choose from the list.'),
});

export const previewedDigest = z.enum(['daily', 'weekly'], 'Choose one.');

export function countDigestReaders({ db }: Forum): Promise<number> {
  return db.read.member.count({ where: { digestDueAt: { not: null } } });
}
