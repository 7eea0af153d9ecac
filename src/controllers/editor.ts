// What the forms with an editor share.

import { unposted } from '../models/attachments/reading.js';
import { storeUpload, type Attachment } from '../models/attachments/storing.js';
import { id, many, parse } from '../models/fields.js';
import { memberQuery, membersStartingWith } from '../models/members/authors.js';
import { postForm } from '../models/posts/posting.js';
import { renderTyped } from '../models/posts/rendering.js';
import type { Context, Controller } from '../web/context.js';
import { file, sameForm } from '../web/replies.js';
import { landOn } from './landing.js';

const idsIn = ({ body }: Context): number[] => many(id()).catch([]).parse(body.attachmentIds);

/** The files that were sent with this form earlier, and wait for its post. */
export async function editorData(context: Context): Promise<{ unposted: Attachment[] }> {
  return { unposted: await unposted(context.forum.db.read, context.viewer, idsIn(context)) };
}

/** Stores the form's files first, so that they outlast a preview or a refusal. `send` returns the post's id. */
export function writing(send: (context: Context, formKey: string) => Promise<number>): Controller {
  return async (context) => {
    const { forum, viewer, body, files } = context;
    for (const { name, bytes } of [...files]) {
      body.attachmentIds = [...idsIn(context), await storeUpload(forum, viewer, name, bytes)].map(
        String,
      );
      files.shift();
    }
    if (body.preview)
      return sameForm({ preview: await renderTyped(forum, parse(postForm, body).body) });
    return landOn(context, await send(context, String(body._csrf)));
  };
}

export const livePreview: Controller = async ({ forum, body }) =>
  file({
    type: 'application/json',
    content: JSON.stringify((await renderTyped(forum, parse(postForm, body).body)).html),
  });

export const completions: Controller = async ({ forum, viewer, query }) =>
  file({
    type: 'application/json',
    content: JSON.stringify(await membersStartingWith(forum, viewer, parse(memberQuery, query).q)),
  });
