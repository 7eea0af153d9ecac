import cluster from 'node:cluster';
import { SECOND } from '../base/time.js';

/**
 * Keeps this many servers running on one port. The first starts alone, so that a bad setting or a
 * migration is met once. This process serves nothing, and so stays small.
 */
export function supervise(count: number): void {
  let [isServing, isStopping] = [false, false];
  cluster.once('listening', () => {
    isServing = true;
    for (let started = 1; started < count; started++) cluster.fork();
  });
  cluster.on('exit', ({ process: { pid } }, code) => {
    if (isStopping) return;
    if (!isServing) process.exit(code || 1);
    console.error(`stoa: worker ${pid ?? ''} ended, and is being replaced`);
    setTimeout(() => isStopping || cluster.fork(), SECOND);
  });
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => {
      isStopping = true;
      for (const worker of Object.values(cluster.workers ?? {})) worker?.process.kill('SIGTERM');
    });
  }
  cluster.fork();
}
