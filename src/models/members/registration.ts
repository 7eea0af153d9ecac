import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import type { Forum } from '../../forum.js';
import { say } from '../../message.js';
import { forbidden, Refusal } from '../../refusal.js';
import { record } from '../audit/recording.js';
import { spend } from '../rates.js';
import { currentSite } from '../site/site.js';
import { insertMember, newAccount } from './creation.js';
import { hashPassword } from './passwords.js';

/** `homepage` is a honeypot: people never see the field, and robots fill it in. */
export const registrationForm = newAccount.extend({ homepage: z.unknown().optional() });

export async function register(
  forum: Forum,
  viewer: Viewer,
  { password, homepage, ...account }: z.infer<typeof registrationForm>,
): Promise<{ id: number; pending: boolean }> {
  const { registration } = (await currentSite(forum)).settings;
  if (registration === 'closed') throw forbidden(say('This forum is not taking new members.'));
  // Counted on its own, so that attempts which fail below count too.
  await forum.db.write((tx) => spend(forum, tx, viewer, 'registering'));
  if (homepage)
    throw new Refusal(422, say('A hidden field was filled in. Please try again without autofill.'));

  const hash = await hashPassword(forum, password);
  const pending = registration === 'approved';
  return forum.db.write(async (tx) => {
    const id = await insertMember(tx, { ...account, hash, pending, createdAt: forum.now() });
    await record(forum, tx, viewer, 'member.registered', { memberId: id });
    return { id, pending };
  });
}
