import { expect, test, vi } from 'vitest';
import { serve, stoa } from '../support/command.js';
import { freshEnvironment } from '../support/environment.js';
import { Visitor } from '../support/visitor.js';

test('WORKERS processes share one port, outlive the loss of one, and stop together', async () => {
  const { url, output, stop } = await serve(
    await freshEnvironment({ WORKERS: '2', RATE_LIMITS: 'off' }),
  );
  const ann = new Visitor(url, { Connection: 'close' });
  await ann.register('Ann');
  const thread = await ann.startThread();
  const pids = () => [
    ...new Set(
      [...output.stdout.matchAll(/"pid":(\d+).*"request"/g)].map(([, pid]) => Number(pid)),
    ),
  ];
  const untilServedBy = (count) =>
    vi.waitFor(async () => {
      expect((await ann.reply(thread, `${Math.random()}`)).redirectStatus).toBe(303);
      expect(pids()).toHaveLength(count);
    }, 60_000);
  await untilServedBy(2);
  process.kill(pids()[0], 'SIGKILL');
  await vi.waitFor(() => expect(output.stderr).toContain('is being replaced'), 60_000);
  await untilServedBy(3);
  expect([await stop(), output.stdout.match(/is serving/g)]).toEqual([0, ['is serving']]);
});

test('a bad setting stops the workers’ start, and is named once', async () => {
  const { code, stderr } = await stoa(
    ['serve'],
    await freshEnvironment({ WORKERS: '2', ADMIN_EMAIL: 'nobody', ADMIN_PASSWORD: 'x' }),
  );
  expect([code, stderr.match(/ADMIN_EMAIL/g)]).toEqual([1, ['ADMIN_EMAIL']]);
});
