import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { freshEnvironment } from '../support/environment.js';

test('a signal to npm start stops the server too', async () => {
  const env = await freshEnvironment();
  const npm = spawn('npm', ['start'], { env: { PATH: process.env.PATH, ...env }, stdio: 'ignore' });
  const health = () =>
    fetch(`http://localhost:${env.PORT}/healthz`).then(
      ({ status }) => status,
      () => 'closed',
    );
  await expect.poll(health, { timeout: 60_000 }).toBe(200);
  npm.kill();
  await once(npm, 'exit');
  expect(await health()).toBe('closed');
});
