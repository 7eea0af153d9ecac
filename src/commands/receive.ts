import { LIMITS } from '../config/limits.js';
import { receive } from '../mail/incoming/receiving.js';
import { withForum } from './running.js';

/** Has a mail server try again later. Any other failure would bounce the mail to its sender. */
const TRY_AGAIN = 75;

/** Reads to the end, as the mail server expects, and keeps a little more than a mail may have. */
async function readInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    if (size <= LIMITS.mailBytes) chunks.push(chunk);
    size += chunk.length;
  }
  return Buffer.concat(chunks);
}

export async function receiveFromPipe({ to }: { to?: string }): Promise<void> {
  if (process.stdin.isTTY)
    throw new Error('Give the mail on standard input: stoa receive < mail.eml');
  const bytes = await readInput();
  try {
    await withForum(async (forum) => {
      // A pipe that runs in the wrong folder would find an empty forum, and drop every mail.
      if (!forum.config.replyAddress)
        throw new Error(
          'REPLY_ADDRESS is not set. Run this in the forum’s folder, with its settings.',
        );
      console.log(await receive(forum, bytes, to));
    });
  } catch (error) {
    console.error(`stoa: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = TRY_AGAIN;
  }
}
