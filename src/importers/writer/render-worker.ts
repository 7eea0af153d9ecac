import { parentPort } from 'node:worker_threads';
import { renderBatch, type Job } from './rendering.js';

parentPort?.on('message', (job: Job) => parentPort?.postMessage(renderBatch(job)));
