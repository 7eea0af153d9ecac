import { z } from 'zod';
import { memberOf } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { deletableIds, deleteAttachments, KEPT } from '../../models/attachments/deletion.js';
import { listOwnAttachments } from '../../models/attachments/reading.js';
import { bytesUsed } from '../../models/attachments/storing.js';
import { id, many, parse } from '../../models/forms/fields.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

export const index: Controller = async ({ forum, viewer, pageNumber }) => {
  const attachments = await listOwnAttachments(forum, viewer, pageNumber);
  return page('preferences/files', {
    attachments,
    deletableIds: await deletableIds(
      forum.db.read,
      viewer,
      attachments.items.map(({ id }) => id),
    ),
    KEPT,
    used: await bytesUsed(forum.db.read, memberOf(viewer).id),
  });
};

export const destroy: Controller = async ({ forum, viewer, body }) => {
  const { ids } = parse(z.object({ ids: many(id()) }), body);
  if (ids.length === 0) throw new Refusal(422, say('Tick the files to delete.'));
  await deleteAttachments(forum, viewer, ids);
  return redirect('/preferences/files', say('The files have been deleted.'));
};
