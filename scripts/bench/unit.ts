import { createRequire } from 'node:module';
import { measure } from './load.js';
import { serve } from './processes.js';
import { environment, folder } from './setting.js';

/** Starts a bare Express that sends 30 KB. The function returned measures its CPU for a request, in milliseconds. */
export async function startUnit(): Promise<() => Promise<number>> {
  const express = JSON.stringify(createRequire(import.meta.url).resolve('express'));
  const code = `const page = 'x'.repeat(30000);
    require(${express})().get('/', (_, response) => response.send(page)).listen(process.env.PORT, '127.0.0.1')`;
  const { url, pid } = await serve(environment('bare'), ['-e', code]);
  return async () => (await measure({ url, pids: [pid], folder }, [{ path: '/' }], 4, 1)).cpu;
}
