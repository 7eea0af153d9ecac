import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const folder = resolve(process.env.CORPUS_DIR ?? '../shared/data');
if (!existsSync(folder)) throw new Error('Set CORPUS_DIR to the folder of public test data.');

export const corpus = (...parts) => resolve(folder, ...parts);
