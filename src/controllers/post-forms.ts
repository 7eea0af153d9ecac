// What the forms with an editor share.

import { say, type Message } from '../base/message.js';
import { fileTooLarge, invalid, Refusal } from '../base/refusal.js';
import { LIMITS } from '../config/limits.js';
import { markdownFor } from '../content/post-markup.js';
import { cleanLine, truncate } from '../content/text.js';
import { unposted, type Attachment } from '../models/attachments/reading.js';
import { storeUpload } from '../models/attachments/storing.js';
import { replyPath } from '../models/drafts/places.js';
import type { Draft } from '../models/drafts/reading.js';
import { anyText, id, many, parse } from '../models/forms/fields.js';
import { pollIn } from '../models/polls/form.js';
import type { Post } from '../models/posts/details.js';
import { withEmbeds } from '../models/posts/embeds.js';
import { postFields } from '../models/posts/forms.js';
import { publicPostOf } from '../models/posts/reading.js';
import { renderTyped } from '../models/posts/rendering.js';
import type { Thread } from '../models/threads/summary.js';
import type { Context, Controller, Fields } from '../web/context.js';
import { keepDraft, resumeDraft } from '../web/drafts.js';
import { sameForm, type ControllerResult } from '../web/results.js';
import { redirectToPost } from './post-redirect.js';

const fileIds = many(id()).catch([]);
const repliedId = id().optional().catch(undefined);

const idsIn = (fields: Fields): number[] => fileIds.parse(fields.attachmentIds);

/** What the form holds: as it was just sent, or as a draft has it. */
const fieldsOf = (context: Context): Fields => context.draft?.fields ?? context.body;

/** The files that were sent with this form earlier, and wait for its post. */
export function unpostedFiles(context: Context): Promise<Attachment[]> {
  return unposted(context.forum.db.read, context.viewer, idsIn(fieldsOf(context)));
}

/** For the page with the form, which it fills with the member's draft. */
export async function editorData(
  context: Context,
  path: string,
  fits?: (draft: Draft) => boolean,
): Promise<{ unposted: Attachment[] }> {
  await resumeDraft(context, path, fits);
  return { unposted: await unpostedFiles(context) };
}

/** The same for a reply, with the post that it replies to. */
export async function replyData(
  context: Context,
  thread: Thread,
): Promise<{ unposted: Attachment[]; replyTo?: Post }> {
  const data = await editorData(context, replyPath(thread.id), () => !context.query.quote);
  const postId = repliedId.parse(fieldsOf(context).replyToId);
  const replyTo = await publicPostOf(context.forum.db.read, context.viewer, thread, postId);
  return { replyTo, ...data };
}

/** Stores each file that it can, and then refuses the others by name. What stays in `files` must be chosen again. */
export async function storeFiles({ forum, viewer, body, files }: Context): Promise<void> {
  let faults: Message | undefined;
  let status: number | undefined;
  for (const { name, size, bytes } of [...files]) {
    try {
      if (size > LIMITS.attachmentBytes) throw fileTooLarge('files', LIMITS.attachmentBytes);
      const stored = await storeUpload(forum, viewer, name, bytes);
      body.attachmentIds = [...idsIn(body), stored].map(String);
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

export function appendText({ body }: Context, text: string): void {
  body.body = [anyText.parse(body.body).trimEnd(), text].filter(Boolean).join('\n\n');
}

/** Moves the form's images from its list of files into its text, which then keeps them. */
async function placeImages(context: Context): Promise<void> {
  const unposted = await unpostedFiles(context);
  const { body } = context;
  for (const file of unposted)
    if (file.width && !anyText.parse(body.body).includes(`](/attachments/${file.id})`))
      appendText(context, markdownFor(file));
  body.attachmentIds = unposted.filter(({ width }) => !width).map(({ id }) => String(id));
}

/** Empty for a post that has no text yet. */
export async function previewOf({ forum, viewer, body }: Context): Promise<string> {
  const text = parse(postFields, body).body;
  const posts = text ? await withEmbeds(forum, viewer, [await renderTyped(forum, text)]) : [];
  return posts[0]?.html ?? '';
}

/** Stores the form's files first, so that they outlast a preview or a refusal. `send` returns the post's id, or what to show instead. */
export function postFormHandler(
  send: (context: Context, formKey: string) => Promise<number | ControllerResult>,
): Controller {
  return async (context) => {
    await storeFiles(context);
    // The router saves the draft of any editor that comes back.
    if (context.body.saveDraft) return sameForm({});
    if (context.body.preview) {
      await placeImages(context);
      const { body, viewer } = context;
      return sameForm({
        preview: { html: await previewOf(context), poll: pollIn(body, viewer.locale.timeZone) },
      });
    }
    const sent = await send(context, JSON.stringify(context.body));
    return typeof sent === 'number' ? redirectToPost(context, sent) : sent;
  };
}

/** For a button of a thread's page, which sends the reply's form along. What that holds is saved first. */
export function keepingReply(controller: Controller): Controller {
  return async (context) => {
    const fileFault = await storeFiles(context).then(
      () => undefined,
      (error: unknown) => {
        if (!(error instanceof Refusal)) throw error;
        return error.details.fields?.files ?? error.reason;
      },
    );
    await keepDraft(context);
    const result = await controller(context);
    return result.kind === 'redirect' ? { ...result, fileFault } : result;
  };
}
