import { parentPort, workerData } from 'node:worker_threads';
import { readIncoming } from './reading.js';

const { bytes, envelopeTo } = workerData as { bytes: Uint8Array; envelopeTo?: string };

parentPort?.postMessage(
  await readIncoming(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), envelopeTo),
);
