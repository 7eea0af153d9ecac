// A silenced member stays logged in and reads on. What they lose is in models/members/viewers.ts.

import { z } from 'zod';
import { FURTHER_NOTICE } from '../../access/standing.js';
import { demand, type Account, type Viewer } from '../../access/viewer.js';
import { after, DAY } from '../../base/time.js';
import { updateRow } from '../../db/rows.js';
import { staffAction } from '../audit/recording.js';
import type { Forum } from '../core/forum.js';
import type { Paged } from '../core/paging.js';
import { findSubject } from '../members/authority.js';
import { pageOfAccounts } from '../members/directory.js';
import { suspensionForm } from './suspensions.js';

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
  { days, reason }: z.infer<typeof suspensionForm>,
): Promise<void> {
  return staffAction(forum, viewer, 'members.suspend', async (tx, note) => {
    await findSubject(tx, viewer, id, 'members.suspend');
    const silencedUntil = days ? after(forum.now(), days * DAY) : FURTHER_NOTICE;
    await updateRow(tx, 'Member', id, { silencedUntil, silenceReason: reason });
    await note('member.silenced', {
      memberId: id,
      detail: days ? `${reason} (${days} d)` : reason,
    });
  });
}

export function liftSilence(forum: Forum, viewer: Viewer, id: number): Promise<void> {
  return staffAction(forum, viewer, 'members.suspend', async (tx, note) => {
    await findSubject(tx, viewer, id, 'members.suspend');
    await updateRow(tx, 'Member', id, { silencedUntil: null, silenceReason: '' });
    await note('member.unsilenced', { memberId: id });
  });
}
