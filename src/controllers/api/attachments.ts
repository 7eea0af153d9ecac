import { z } from 'zod';
import { found } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { deleteAttachments } from '../../models/attachments/deletion.js';
import { findAttachment } from '../../models/attachments/reading.js';
import { storeUpload } from '../../models/attachments/storing.js';
import { required } from '../../models/forms/fields.js';
import { act, operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';
import { fileOf } from '../attachments.js';
import { asAttachment, attachment } from './resources.js';

async function read(context: Context, id: number): Promise<z.input<typeof attachment>> {
  return asAttachment(context, await findAttachment(context.forum.db.read, context.viewer, id));
}

export const create = operation(
  {
    name: 'createAttachment',
    summary: 'Upload a file, whose id then goes in a post’s attachmentIds',
    input: z.object({ name: required }),
    upload: LIMITS.attachmentBytes,
    response: attachment,
    creates: '/attachments',
  },
  async (context, { name }) =>
    read(context, await storeUpload(context.forum, context.viewer, name, found(context.upload))),
);

export const show = operation(
  { name: 'getAttachment', summary: 'Describe an attachment', response: attachment },
  (context) => read(context, context.pathId()),
);

export const content = operation(
  { name: 'downloadAttachment', summary: 'Download an attachment', download: true },
  (context) => fileOf(context, 'bytes'),
);

export const destroy = act('deleteAttachment', 'Delete a file of yours', (forum, viewer, id) =>
  deleteAttachments(forum, viewer, [id]),
);
