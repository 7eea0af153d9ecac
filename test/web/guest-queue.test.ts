import { EventEmitter } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { GuestQueue } from '../../src/web/guest-queue.js';

const close = (response) => Object.assign(response, { closed: true }).emit('close');

/** A queue whose sixteen places are taken, on a clock that moves only when told to. */
function fullQueue() {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const queue = new GuestQueue(() => Date.now());
  const [started, refused, responses] = [[], [], {}];
  function arrive(name, rank = 'unknown', mayRefuse = true) {
    const response = (responses[name] = new EventEmitter());
    const refuse = mayRefuse ? () => refused.push(name) : undefined;
    queue.add({ rank, response, start: () => started.push(name), refuse });
  }
  const end = (...names) => names.forEach((name) => close(responses[name]));
  for (let n = 0; n < 16; n++) arrive(n);
  const first = started.splice(0);
  expect(first).toHaveLength(16);
  const pass = (milliseconds = 5) => vi.advanceTimersByTime(milliseconds);
  /** As when one turn of the event loop has taken this long. */
  const stall = (milliseconds) => vi.setSystemTime(Date.now() + milliseconds);
  return { queue, arrive, end, first, started, refused, pass, stall };
}

test('guests with a cookie go first, then those who came back, then the rest, four at a time', () => {
  const { arrive, end, first, started, pass } = fullQueue();
  for (const name of ['a', 'gone', 'b', 'c']) arrive(name);
  arrive('polite', 'returned');
  arrive('person', 'withCookie');
  pass();
  expect(started).toEqual([]);
  end('gone', ...first);
  pass();
  expect(started).toEqual(['person', 'polite', 'a', 'b']);
  end('a');
  pass();
  expect(started.slice(4)).toEqual(['c']);
});

test('beside a member, one guest is served at a time', () => {
  const { queue, arrive, end, first, started, pass } = fullQueue();
  const member = new EventEmitter();
  queue.noteMember(member);
  for (const name of ['a', 'b', 'c']) arrive(name);
  end(...first);
  pass();
  expect(started).toEqual(['a']);
  close(member);
  pass();
  expect(started).toEqual(['a', 'b', 'c']);
});

test('waiting connections are accepted before the next guest, even after a costly page, but not for ever', () => {
  const { queue, arrive, end, first, started, stall } = fullQueue();
  for (const name of ['a', 'b']) arrive(name);
  end(...first);
  stall(30);
  let accepted = 0;
  while (started.length === 0 && accepted < 100) {
    queue.noteConnection();
    accepted++;
    vi.advanceTimersToNextTimer();
  }
  expect([started[0], accepted]).toEqual(['a', 32]);
});

test('logins that wait for their hashes keep no reader out', () => {
  const { arrive, end, first, started, pass } = fullQueue();
  for (let n = 0; n < 20; n++) arrive(`login ${n}`, 'withCookie', false);
  arrive('reader');
  end(...first);
  pass(40);
  expect(started).toContain('reader');
});

test('requests that never end do not keep their places', () => {
  const { arrive, started, refused, pass } = fullQueue();
  arrive('a');
  pass(400);
  expect([started, refused]).toEqual([['a'], []]);
});

test.each([
  [999, []],
  [1300, ['crawler']],
  [2600, ['polite', 'crawler']],
  [5100, ['person', 'polite', 'crawler']],
])('after %i ms of waiting, %j are refused, and a form never is', (waited, expected) => {
  const { arrive, started, refused, pass, stall } = fullQueue();
  arrive('form', 'unknown', false);
  arrive('crawler');
  arrive('polite', 'returned');
  arrive('person', 'withCookie');
  stall(waited);
  pass();
  expect(refused).toEqual(expected);
  expect(started).toContain('form');
  expect(started.length + refused.length).toBe(4);
});
