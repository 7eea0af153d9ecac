import type { Request, Response } from 'express';
import multer, { MulterError, type StorageEngine } from 'multer';
import { LIMITS } from '../limits.js';
import { say } from '../message.js';
import { invalid, Refusal } from '../refusal.js';
import { pass } from './context.js';

/** The field that takes attachments. Any other takes one image. */
const ATTACHMENTS = 'files';

const limitsOf = (field: string) =>
  field === ATTACHMENTS
    ? { bytes: LIMITS.attachmentBytes, count: LIMITS.filesAtOnce }
    : { bytes: LIMITS.iconBytes, count: 1 };

/** Reads past files that are too large or too many, or a guest's, so that the rest of the form still arrives. */
const storage: StorageEngine = {
  _handleFile(request, { stream, fieldname }, done) {
    const { bytes, count } = limitsOf(fieldname);
    const isWanted = request.user && (request.files as unknown[]).length <= count;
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
  limits: { files: 100, fields: 40, fieldSize: LIMITS.formBytes, fieldNestingDepth: 0 },
});

/** Resolves if the sender goes on past all reason. The connection then ends with the answer. */
function overflow(request: Request, response: Response): Promise<'overflow'> {
  return new Promise((resolve) => {
    let received = 0;
    request.on('data', (chunk: Buffer) => {
      received += chunk.length;
      if (received <= LIMITS.discardedBytes || response.headersSent) return;
      response.set('Connection', 'close');
      resolve('overflow');
    });
  });
}

/** Parses a multipart form. A refusal is returned, to be thrown once login and token are checked. */
export async function readUpload(
  field: string,
  request: Request,
  response: Response,
): Promise<Refusal | undefined> {
  try {
    const outcome = await Promise.race([
      pass(parser.array(field), { request, response }),
      overflow(request, response),
    ]);
    const { bytes, count } = limitsOf(field);
    const files = (request.files ?? []) as { size: number }[];
    if (files.length > count)
      return invalid(
        {
          [field]: say(
            'Send at most {count} file at a time.|Send at most {count} files at a time.',
            { count },
          ),
        },
        413,
      );
    if (outcome === 'overflow' || files.some(({ size }) => size > bytes))
      return invalid(
        {
          [field]: say('That file is too large. The most is {count} MB.', {
            count: bytes / 2 ** 20,
          }),
        },
        413,
      );
    return undefined;
  } catch (error) {
    return error instanceof MulterError && error.code === 'LIMIT_FIELD_VALUE'
      ? new Refusal(413, say('That is more than the forum can take at once.'))
      : new Refusal(400, say('The upload could not be read. Please try again.'));
  }
}
