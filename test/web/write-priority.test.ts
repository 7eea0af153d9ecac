import { EventEmitter } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { writesFirst } from '../../src/web/write-priority.js';

test('while the forum is being written to, reads start one at a time, and other requests at once', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  let isBusy = true;
  const middleware = writesFirst({ isBusyWriting: () => isBusy });
  const started = [];
  const send = (name, method = 'GET') => {
    const response = new EventEmitter();
    middleware({ method }, response, () => started.push(name));
    return response;
  };
  const first = send('first');
  for (const name of ['slow', 'third', 'fourth', 'fifth']) send(name);
  send('reply', 'POST');
  expect(started).toEqual(['first', 'reply']);

  first.emit('close');
  vi.advanceTimersByTime(1);
  expect(started.slice(2)).toEqual(['slow']);
  vi.advanceTimersByTime(11);
  expect(started.slice(3)).toEqual(['third']);
  isBusy = false;
  vi.advanceTimersByTime(11);
  expect(started.slice(4)).toEqual(['fourth', 'fifth']);
});
