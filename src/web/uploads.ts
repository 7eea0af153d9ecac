import type { Request, Response } from 'express';
import multer, { MulterError, type StorageEngine } from 'multer';
import { say } from '../base/message.js';
import { fileTooLarge, invalid, Refusal, tooLarge } from '../base/refusal.js';
import { LIMITS } from '../config/limits.js';
import { BUSY, reserveRoom } from './body-limits.js';
import { runMiddleware } from './context.js';

/** The field that takes attachments. Any other takes one image. */
const ATTACHMENTS = 'files';

const UNREADABLE = new Refusal(400, say('The upload could not be read. Please try again.'));

const limitsOf = (fields: string[]) =>
  fields.includes(ATTACHMENTS)
    ? { bytes: LIMITS.attachmentBytes, count: LIMITS.filesAtOnce }
    : { bytes: LIMITS.iconBytes, count: fields.length };

/** Reads past files that are too large or too many, or a guest's, so that the rest of the form still arrives. */
const storage: StorageEngine = {
  _handleFile(request, { stream }, done) {
    const { bytes, count } = limitsOf(request.res?.locals.fileFields as string[]);
    const isWanted = (request.files as unknown[]).length <= count;
    const chunks: Buffer[] = [];
    let size = 0;
    stream.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (isWanted && size <= bytes) chunks.push(chunk);
    });
    stream.on('end', () => done(null, { size, buffer: Buffer.concat(chunks) }));
  },
  _removeFile: (_request, _file, done) => done(null),
};

const parser = multer({
  storage,
  defParamCharset: 'utf8',
  limits: {
    ...LIMITS.multipart,
    fieldNameSize: 100,
    fieldSize: LIMITS.formBytes,
    fieldNestingDepth: 0,
  },
});

/** Resolves if the form has too much text, or its sender goes on past all reason, which also ends the connection. */
function overflow(request: Request, response: Response): Promise<'text' | 'bytes'> {
  return new Promise((resolve) => {
    let received = 0;
    request.on('data', (chunk: Buffer) => {
      received += chunk.length;
      // multer limits each field, but not their sum.
      const typed = Object.values((request.body ?? {}) as Record<string, string | string[]>)
        .flat()
        .reduce((sum, text) => sum + text.length, 0);
      if (typed > 2 * LIMITS.formBytes) {
        request.unpipe().resume();
        resolve('text');
      }
      if (received <= LIMITS.discardedBytes) return;
      if (!response.headersSent) response.set('Connection', 'close');
      if (response.writableFinished) request.socket.destroySoon();
      resolve('bytes');
    });
  });
}

/** Parses a multipart form. A refusal is returned, to be thrown once the login is checked. Without a field, any file is dropped. */
export async function readUpload(
  fields: string[],
  request: Request,
  response: Response,
): Promise<Refusal | undefined> {
  const { bytes, count } = limitsOf(fields);
  const [field] = fields;
  const isWelcome = Boolean(field && request.user);
  const hasRoom = isWelcome && reserveRoom(request, response, bytes * count);
  response.locals.fileFields = hasRoom ? fields : [];
  try {
    const outcome = await Promise.race([
      runMiddleware(parser.any(), { request, response }),
      overflow(request, response),
    ]);
    if (!field) return undefined;
    if (outcome === 'text') return tooLarge();
    const files = (request.files ?? []) as Express.Multer.File[];
    if (files.some(({ fieldname }) => !fields.includes(fieldname))) return UNREADABLE;
    if (files.length > count)
      return invalid(
        {
          [field]: say('Send at most {count, plural, one {# file} other {# files}} at a time.', {
            count,
          }),
        },
        413,
      );
    // Attachments are refused one by one, later, so that the others are kept.
    const large = files.find(({ fieldname, size }) => fieldname !== ATTACHMENTS && size > bytes);
    if (outcome === 'bytes' || large) return fileTooLarge(large?.fieldname ?? field, bytes);
    return isWelcome && !hasRoom ? BUSY : undefined;
  } catch (error) {
    return error instanceof MulterError &&
      /^LIMIT_(FIELD_VALUE|FIELD_COUNT|FILE_COUNT)$/.test(error.code)
      ? tooLarge()
      : UNREADABLE;
  }
}
