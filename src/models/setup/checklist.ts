// What the admin home suggests: the first steps in a forum.

import { z } from 'zod';
import type { Action } from '../audit/actions.js';
import { onOrOff } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import type { Site } from '../site/site.js';

export const checklistForm = z.object({ hideChecklist: onOrOff });

/** Whether each step is done. */
export async function checklistFor(
  { db, config }: Forum,
  site: Site,
): Promise<Record<string, boolean>> {
  const hasHappened = async (...actions: Action[]) =>
    (await db.read.auditEntry.count({ where: { action: { in: actions } }, take: 1 })) > 0;
  return {
    logo: site.settings.logoVersion !== '',
    categories:
      site.categories.length > 2 || (await hasHappened('category.created', 'category.edited')),
    rules: site.texts.rules !== undefined,
    mail: config.mail !== undefined,
    invitations: await hasHappened('invitation.made'),
    backups: config.backups !== undefined || (await hasHappened('backup.downloaded')),
  };
}
