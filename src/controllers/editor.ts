// What the forms with an editor share.

import { type Message, say } from '../base/message.js';
import { fileTooLarge, invalid, Refusal } from '../base/refusal.js';
import { LIMITS } from '../config/limits.js';
import { cleanLine, truncate } from '../content/text.js';
import { unposted } from '../models/attachments/reading.js';
import { type Attachment, storeUpload } from '../models/attachments/storing.js';
import { id, many, parse } from '../models/core/fields.js';
import { memberQuery, membersStartingWith } from '../models/members/authors.js';
import { postForm } from '../models/posts/posting.js';
import { renderTyped } from '../models/posts/rendering.js';
import type { Context, Controller } from '../web/context.js';
import { file, sameForm } from '../web/replies.js';
import { redirectToPost } from './post-redirect.js';

const idsIn = ({ body }: Context): number[] => many(id()).catch([]).parse(body.attachmentIds);

/** The files that were sent with this form earlier, and wait for its post. */
export async function editorData(context: Context): Promise<{ unposted: Attachment[] }> {
  return { unposted: await unposted(context.forum.db.read, context.viewer, idsIn(context)) };
}

/** Stores each file that it can, and then refuses the others by name. What stays in `files` must be chosen again. */
async function storeFiles(context: Context): Promise<void> {
  const { forum, viewer, body, files } = context;
  let faults: Message | undefined;
  let status: number | undefined;
  for (const { name, size, bytes } of [...files]) {
    try {
      if (size > LIMITS.attachmentBytes) throw fileTooLarge('files', LIMITS.attachmentBytes);
      const stored = await storeUpload(forum, viewer, name, bytes);
      body.attachmentIds = [...idsIn(context), stored].map(String);
    } catch (error) {
      if (!(error instanceof Refusal) || !error.details.fields?.files) throw error;
      faults = say('{earlier} {name}: {fault}', {
        earlier: faults ?? '',
        name: truncate(cleanLine(name), LIMITS.fileName),
        fault: error.details.fields.files,
      });
      status ??= error.status;
    }
    files.shift();
  }
  if (faults) throw invalid({ files: faults }, status);
}

/** Stores the form's files first, so that they outlast a preview or a refusal. `send` returns the post's id. */
export function postFormHandler(
  send: (context: Context, formKey: string) => Promise<number>,
): Controller {
  return async (context) => {
    const { forum, body } = context;
    await storeFiles(context);
    if (body.preview)
      return sameForm({ preview: await renderTyped(forum, parse(postForm, body).body) });
    return redirectToPost(context, await send(context, String(body._csrf)));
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
