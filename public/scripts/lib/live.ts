// Keeps the inbox's count, and a thread's count of new replies, up to date.

import { create, find, url } from './page.js';

/** A browser tries again by itself when a connection drops, but not when a proxy answers for a forum that is down. */
const RETRY = { times: 3, afterMs: 30_000 };

interface Replies {
  ids: number[];
  label: string;
}

function showReplies(box: HTMLElement, { ids: [first], label }: Replies): void {
  const link =
    first && create('a', { className: 'btn btn-primary', href: url(`/posts/${first}`) }, label);
  box.replaceChildren(...(link ? [link] : []));
}

export function listen(): void {
  const box = document.querySelector<HTMLElement>('.new-replies');
  const query = box ? `?thread=${box.dataset.threadId ?? ''}&after=${box.dataset.after ?? ''}` : '';
  let source: EventSource | undefined;
  let failures = 0;

  // A browser allows a site six connections, so a tab that is out of sight gives its own up.
  function connect(): void {
    source?.close();
    if (document.hidden || failures > RETRY.times) return;
    const stream = (source = new EventSource(url(`/events${query}`)));
    const on = (name: string, handle: (data: never) => void) =>
      stream.addEventListener(name, ({ data }) => handle(JSON.parse(data as string) as never));
    on('inbox', ({ unread }: { unread: number }) => {
      find('.inbox .count').textContent = unread > 99 ? '99+' : String(unread || '');
    });
    on('replies', (replies: Replies) => box && showReplies(box, replies));
    on('end', () => {
      failures = Infinity;
      stream.close();
    });
    stream.addEventListener('open', () => (failures = 0));
    stream.addEventListener('error', () => {
      if (stream.readyState === EventSource.CLOSED && failures++ < RETRY.times)
        setTimeout(connect, RETRY.afterMs);
    });
  }

  connect();
  document.addEventListener('visibilitychange', connect);
}
