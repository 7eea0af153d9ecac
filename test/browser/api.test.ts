import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { inspect, openBrowser } from '../support/browser.js';
import { startForum } from '../support/forum.js';
import { PASSWORD } from '../support/visitor.js';

async function blankSite() {
  const server = createServer((_, response) =>
    response.setHeader('Content-Type', 'text/html').end('<title>App</title>'),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

test('a token made in preferences works from a page on a listed origin, and from no other', async () => {
  const [listed, other] = [await blankSite(), await blankSite()];
  const site = await startForum({ CORS_ORIGINS: `https://app.example.org, ${listed}/` });
  const thread = await (await site.member('Ann')).startThread();
  const browser = await openBrowser(site.url);
  await browser.logIn('ann');
  await browser.page.goto('/preferences');
  await browser.follow('Tokens');
  await browser.follow('New token');
  await browser.type('Name', 'Widget');
  await browser.page.getByLabel('Access').selectOption('Read and write');
  await browser.press('Make the token');
  await inspect(browser, 'tokens');
  const token = await browser.page.locator('.secret').textContent();

  const tab = await browser.page.context().browser().newPage();
  async function replyFrom(origin, token) {
    await tab.goto(origin);
    return tab.evaluate(
      ([address, token]) =>
        fetch(address, {
          method: 'POST',
          headers: {
            Authorization: `Bearer ${token}`,
            'Content-Type': 'application/json',
            'Idempotency-Key': String(Math.random()),
          },
          body: JSON.stringify({ body: 'From afar' }),
        }).then(
          async (response) => (await response.json()).code ?? response.headers.get('Location'),
          String,
        ),
      [`${site.url}/api/v1/threads/${thread.id}/posts`, token],
    );
  }
  expect(await replyFrom(other, token)).toBe('TypeError: Failed to fetch');
  expect(await replyFrom(listed, 'wrong')).toBe('token_invalid');
  expect(await replyFrom(listed, token)).toMatch(/\/api\/v1\/posts\/2$/);
  expect((await site.guest.get(thread.path)).posts).toEqual(['First post', 'From afar']);
});

// Here because, like Chromium, curl and jq do not come with Node.
test('the examples in the manual run as written', async () => {
  const { forum, member, guest } = await startForum({ RATE_LIMITS: 'on' });
  const { email } = await member('Ann');
  const examples = [...readFileSync('docs/api.md', 'utf8').matchAll(/```sh\n(.*?)```/gs)].map(
    ([, text]) => text,
  );
  const env = { PATH: process.env.PATH, FORUM: forum.config.origin, EMAIL: email, PASSWORD };
  const { stdout, stderr } = await promisify(execFile)(
    'bash',
    ['--norc', '-eo', 'pipefail', '-c', examples.join('\n')],
    { env },
  );
  expect(stderr).toBe('');
  expect(stdout).toContain('From **curl**\nA reply\n');
  expect((await guest.get('/threads/1')).posts).toEqual(['From curl', 'A reply']);
});
