// A silenced member stays logged in and reads on. What they lose is in models/members/viewers.ts.

import { z } from 'zod';
import { demand, type Account, type Viewer } from '../../access/viewer.js';
import { updateRow } from '../../db/rows.js';
import type { Forum } from '../forum.js';
import { accountAction } from '../members/authority.js';
import { pageOfAccounts } from '../members/member-list.js';
import type { Paged } from '../paging/pages.js';
import { suspensionForm, termsOf } from './suspensions.js';

export async function listSilenced(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Paged<Account>> {
  demand(viewer, 'members.suspend');
  return pageOfAccounts(forum, { silencedUntil: { gt: forum.now() } }, 'name', page);
}

export function silence(
  forum: Forum,
  viewer: Viewer,
  id: number,
  input: z.infer<typeof suspensionForm>,
): Promise<void> {
  return accountAction(forum, viewer, id, 'members.suspend', async (tx, audit) => {
    const { until, detail } = termsOf(forum, input);
    await updateRow(tx, 'Member', id, { silencedUntil: until, silenceReason: input.reason });
    await audit('member.silenced', { memberId: id, detail });
  });
}

export function liftSilence(forum: Forum, viewer: Viewer, id: number): Promise<void> {
  return accountAction(forum, viewer, id, 'members.suspend', async (tx, audit) => {
    await updateRow(tx, 'Member', id, { silencedUntil: null, silenceReason: '' });
    await audit('member.unsilenced', { memberId: id });
  });
}
