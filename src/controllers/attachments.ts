import { say } from '../base/message.js';
import { found, Refusal } from '../base/refusal.js';
import { openContent, type Part } from '../models/attachments/pieces.js';
import { canDownload, findAttachment } from '../models/attachments/reading.js';
import type { Context, Controller } from '../web/context.js';
import { loginPath } from '../web/paths.js';
import { file, redirect, type FileResult } from '../web/results.js';

export async function fileOf(context: Context, part: Part): Promise<FileResult> {
  const db = context.forum.db.read;
  const attachment = await findAttachment(db, context.viewer, context.pathId());
  const { id, name, type, width, createdAt } = attachment;
  if (!canDownload(context.viewer, context.site, attachment))
    throw new Refusal(401, say('Log in to download this file.'));
  const version = `${id}.${createdAt.getTime()}`;
  const reduced = part !== 'bytes' && (await openContent(db, attachment, part));
  if (reduced) {
    const [type, ending] = part === 'thumbnail' ? ['image/jpeg', 'jpg'] : ['image/webp', 'webp'];
    return file({ type, ...reduced, version, name: name.replace(/\w+$/, ending) });
  }
  // A small image fits as it is.
  if (part !== 'bytes') found(width);
  const whole = found(await openContent(db, attachment, 'bytes'));
  return file({ type, ...whole, version, ...(width ? { name } : { download: name }) });
}

export const show: Controller = (context) =>
  fileOf(context, 'bytes').catch((error: unknown) => {
    if (error instanceof Refusal && error.status === 401)
      return redirect(loginPath(context.request.url));
    throw error;
  });

export const thumbnail: Controller = (context) => fileOf(context, 'thumbnail');

export const fitted: Controller = (context) => fileOf(context, 'fitted');
