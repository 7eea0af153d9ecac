// The program of the process that converts images.

import { writeFile } from 'node:fs/promises';
import sharp from 'sharp';
import * as shapes from './shapes.js';

export type Shapes = typeof shapes;

export interface Job {
  shape: keyof Shapes;
  bytes: Buffer;
}

export type Outcome = { result: unknown } | { error: string };

sharp.cache(false);

// The server outlives these signals to finish its requests, and this process ends when the server does.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
process.on('disconnect', () => process.exit());

// When memory runs out, Linux is to end this process and not the server.
await writeFile('/proc/self/oom_score_adj', '1000').catch(() => undefined);

process.on('message', ({ shape, bytes }: Job) => {
  const report = (outcome: Outcome) => process.send?.(outcome);
  shapes[shape](bytes).then(
    (result) => report({ result }),
    (error: unknown) => report({ error: String(error) }),
  );
});
