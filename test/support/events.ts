import { expect, onTestFinished } from 'vitest';

/** Opens a member's stream of events, on their own node or at another address. */
export async function listenAs(member, query = '', url = member.base) {
  const closing = new AbortController();
  const headers = { Cookie: await member.jar.getCookieString(member.base) };
  const response = await fetch(`${url}/events${query}`, {
    ...member.options,
    headers,
    signal: closing.signal,
    redirect: 'manual',
  });
  onTestFinished(() => closing.abort());
  let [text, hasEnded] = ['', false];
  void (async () => {
    for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) text += chunk;
    hasEnded = true;
  })().catch(() => {});
  const all = (name) =>
    [...text.matchAll(/^event: (.*)\ndata: (.*)\n\n/gm)].flatMap(([, event, data]) =>
      event === name ? JSON.parse(data) : [],
    );
  const patiently = (read) => expect.poll(read, { timeout: 20_000 });
  return {
    status: response.status,
    all,
    close: () => closing.abort(),
    hasEnded: () => hasEnded,
    expectLast: (name, data) => patiently(() => all(name).at(-1)).toEqual(data),
    expectEnd: () => patiently(() => hasEnded).toBe(true),
  };
}
