// Anyone can send a mail, and parsing a large one takes seconds, so the server has another thread do it.

import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../../base/files.js';
import { MINUTE } from '../../base/time.js';
import type { Incoming } from './reading.js';

const LONGEST = MINUTE;
const resourceLimits = { maxOldGenerationSizeMb: 200, maxYoungGenerationSizeMb: 8 };

/** As `readIncoming`. It also fails for a mail that takes too much time or memory. */
export async function readInWorker(bytes: Buffer, envelopeTo?: string): Promise<Incoming> {
  const worker = new Worker(packagePath('dist/mail/incoming/reading-worker.js'), {
    workerData: { bytes, envelopeTo },
    resourceLimits,
  });
  try {
    const signal = AbortSignal.timeout(LONGEST);
    const [mail] = (await once(worker, 'message', { signal })) as [Incoming];
    // A buffer arrives from another thread as a plain array of bytes.
    for (const file of mail.files)
      file.bytes = Buffer.from(file.bytes.buffer, file.bytes.byteOffset, file.bytes.length);
    return mail;
  } finally {
    await worker.terminate();
  }
}
