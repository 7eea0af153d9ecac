import type { Request, Response } from 'express';
import multer, { MulterError, type StorageEngine } from 'multer';
import { LIMITS } from '../limits.js';
import { say } from '../message.js';
import { invalid, Refusal } from '../refusal.js';
import { pass } from './context.js';

const TOO_LARGE = say('That file is too large. The most is {count} MB.', {
  count: LIMITS.iconBytes / 2 ** 20,
});

/** Reads past a file that is too large, or a guest's, so that the rest of the form still arrives. */
const storage: StorageEngine = {
  _handleFile(request, { stream }, done) {
    const chunks: Buffer[] = [];
    let size = 0;
    stream.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (request.user && size <= LIMITS.iconBytes) chunks.push(chunk);
    });
    stream.on('end', () => done(null, { size, buffer: Buffer.concat(chunks) }));
  },
  _removeFile: (_request, _file, done) => done(null),
};

const parser = multer({
  storage,
  limits: { files: 1, fields: 30, fieldSize: LIMITS.formBytes, fieldNestingDepth: 0 },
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
      pass(parser.single(field), { request, response }),
      overflow(request, response),
    ]);
    const isTooLarge = outcome === 'overflow' || (request.file?.size ?? 0) > LIMITS.iconBytes;
    return isTooLarge ? invalid({ [field]: TOO_LARGE }, 413) : undefined;
  } catch (error) {
    return error instanceof MulterError && error.code === 'LIMIT_FIELD_VALUE'
      ? new Refusal(413, say('That is more than the forum can take at once.'))
      : new Refusal(400, say('The upload could not be read. Please try again.'));
  }
}
