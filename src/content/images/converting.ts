// A few kilobytes can take hundreds of megabytes to decode, or crash their decoder. So images are
// converted one at a time in a process of their own, which is ended when it is idle or overdue.

import { fork, type ChildProcess } from 'node:child_process';
import pLimit from 'p-limit';
import { say, type Message } from '../../base/message.js';
import { nativeModuleRemedy } from '../../base/native-modules.js';
import { packagePath } from '../../base/files.js';
import { invalid } from '../../base/refusal.js';
import { SECOND } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import { looksLikeImage, looksLikeSvg } from './formats.js';
import type { Job, Outcome, Shapes } from './worker.js';

const TIMEOUT_MS = 30 * SECOND;
const IDLE_LIMIT = 5 * SECOND;

const NOT_AN_IMAGE = say(
  'That file is not an image we can read. Use JPEG, PNG, GIF, WebP, AVIF, HEIC, TIFF or BMP.',
);
const NOT_A_LOGO = say(
  'That file is not an image we can read. Use a well-formed SVG, a PNG or a JPEG.',
);
const TOO_MANY_PIXELS = say('That image is too large. The most is {count} megapixels.', {
  count: LIMITS.imagePixels / 1e6,
});
const TOO_COSTLY = say(
  'That image needs more memory or time than the forum has. Use a smaller one.',
);

const inTurn = pLimit(1);
let worker: ChildProcess | undefined;
let deadline: NodeJS.Timeout | undefined;

function startWorker(): ChildProcess {
  const child = fork(packagePath('dist/content/images/worker.js'), {
    serialization: 'advanced',
    execArgv: [],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  child.unref();
  child.channel?.unref();
  return child;
}

function endAfter(child: ChildProcess, milliseconds: number): NodeJS.Timeout {
  clearTimeout(deadline);
  return (deadline = setTimeout(() => child.kill('SIGKILL'), milliseconds));
}

/** Gives nothing if the process ends first. */
async function run(job: Job): Promise<Outcome | undefined> {
  const child = worker?.connected && !worker.killed ? worker : (worker = startWorker());
  endAfter(child, TIMEOUT_MS);
  try {
    return await new Promise((resolve, reject) => {
      child
        .on('message', resolve)
        .on('exit', () => resolve(undefined))
        .on('error', reject);
      child.send(job, () => undefined);
    });
  } finally {
    for (const name of ['message', 'exit', 'error']) child.removeAllListeners(name);
    endAfter(child, IDLE_LIMIT).unref();
  }
}

function faultIn(error: string, unreadable: Message): Message {
  if (/pixel limit|megapixels/.test(error)) return TOO_MANY_PIXELS;
  return /memory|alloc/i.test(error) ? TOO_COSTLY : unreadable;
}

/** One of the forum's own drawings, as a JPEG. */
export async function rasterise(svg: string): Promise<Buffer> {
  const outcome = await inTurn(() => run({ shape: 'drawing', bytes: Buffer.from(svg) }));
  if (outcome && 'result' in outcome) return outcome.result as Buffer;
  throw new Error(outcome?.error ?? 'The process that draws images has ended');
}

/** Whatever is wrong with the image is an error on the form's field. */
export async function convertImage<Shape extends keyof Shapes>(
  shape: Shape,
  bytes: Buffer,
  field: string = shape,
): Promise<Awaited<ReturnType<Shapes[Shape]>>> {
  // Only from the owner, and only to be drawn as pixels.
  const takesSvg = shape === 'logo' || shape === 'favicon';
  const unreadable = takesSvg ? NOT_A_LOGO : NOT_AN_IMAGE;
  if (!looksLikeImage(bytes) && !(takesSvg && looksLikeSvg(bytes)))
    throw invalid({ [field]: unreadable });
  const outcome = await inTurn(() => run({ shape, bytes }));
  if (outcome && 'result' in outcome) return outcome.result as Awaited<ReturnType<Shapes[Shape]>>;
  const remedy = outcome && nativeModuleRemedy(outcome.error);
  if (remedy) throw new Error(remedy);
  throw invalid({ [field]: outcome ? faultIn(outcome.error, unreadable) : TOO_COSTLY });
}
