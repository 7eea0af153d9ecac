import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { generate } from 'selfsigned';
import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { startPostgres } from '../../scripts/postgres.js';
import { serve } from '../support/command.js';
import { freshEnvironment, scratchFolder } from '../support/environment.js';
import { listenAs } from '../support/events.js';
import { startSmtp } from '../support/smtp.js';
import { PASSWORD, Visitor } from '../support/visitor.js';

/** Runs the manual's configuration, with only its ports and the certificate's folder changed. */
async function startNginx(port, nodePorts) {
  const folder = scratchFolder();
  chmodSync(folder, 0o755);
  const pems = await generate([{ name: 'commonName', value: 'localhost' }], {
    extensions: [{ name: 'subjectAltName', altNames: [{ type: 2, value: 'localhost' }] }],
  });
  const site = /```nginx\n(.*?)```/s
    .exec(readFileSync('docs/deploying.md', 'utf8'))[1]
    .replace('listen 443', `listen 127.0.0.1:${port}`)
    .replace(/:808([12])/g, (_, n) => `:${nodePorts[n - 1]}`)
    .replaceAll('/etc/ssl/forum', folder);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${folder}/${name};`,
  );
  const files = {
    'fullchain.pem': pems.cert,
    'privkey.pem': pems.private,
    'nginx.conf': `daemon off; pid nginx.pid; events {} http { access_log off; ${temporary.join(' ')} ${site} }`,
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(`${folder}/${name}`, content);
  const nginx = spawn('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'error.log'], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
    stdio: 'ignore',
  });
  onTestFinished(async () => void (nginx.kill() && (await once(nginx, 'close'))));
  // Node has the class that makes `fetch` trust a certificate, but no name for it.
  await fetch('data:,');
  return new globalThis[Symbol.for('undici.globalDispatcher.1')].constructor({
    connect: { ca: pems.cert },
  });
}

test('two nodes behind nginx start together, share logins and limits, mail once, and lose nothing when one is killed', async () => {
  const [postgres, smtp, port] = [await startPostgres(), await startSmtp(), await freePort()];
  onTestFinished(postgres.stop);
  const base = `https://localhost:${port}/forum`;
  const shared = {
    ...smtp.env,
    DATABASE_URL: postgres.url,
    BASE_URL: base,
    TRUST_PROXY: 'loopback',
    SECRET: 'the same on every node',
    ADMIN_EMAIL: 'root@example.org',
    ADMIN_PASSWORD: PASSWORD,
  };
  const envs = [await freshEnvironment(shared), await freshEnvironment(shared)];
  const nodes = await Promise.all(envs.map((env) => serve(env)));
  const dispatcher = await startNginx(
    port,
    envs.map(({ PORT }) => PORT),
  );
  const visitor = () => new Visitor(base, {}, { dispatcher });
  const [root, guest] = [visitor(), visitor()];
  await vi.waitFor(() => guest.get('/healthz'), 60_000);

  await root.logIn('root@example.org');
  for (const node of nodes) node.output.stdout = '';
  for (let n = 0; n < 6; n++) expect(await root.name()).toBe('Admin');
  await vi.waitFor(() =>
    expect(nodes.map(({ output }) => output.stdout.includes('"memberId":1'))).toEqual([true, true]),
  );

  const names = ['Ann', 'Bob', 'Cat', 'Dan'];
  for (const name of names) {
    const person = visitor();
    await person.register(name);
    await person.submit(await smtp.linkTo(`${name.toLowerCase()}@example.org`), 'Confirm');
  }
  const thread = await root.startThread('Hello', names.map((name) => `@${name}`).join(' '));
  const statuses = [];
  for (let n = 0; n < 4; n++)
    statuses.push((await guest.post('/login/code', { recipient: 'root@example.org' })).status);
  expect(statuses).toEqual([200, 200, 200, 429]);
  await vi.waitFor(() => expect(smtp.inbox).toHaveLength(7), 60_000);
  await guest.submit('/login/code/entry', 'Log in', {
    code: /\d{6}/.exec(smtp.inbox.findLast(({ subject }) => subject.includes('code')).text)[0],
  });

  const streams = [await listenAs(root, '?thread=1'), await listenAs(root, '?thread=1')];
  const { postId } = await root.reply(thread, 'Live');
  for (const stream of streams) {
    await stream.expectLast('post', { id: postId });
    stream.close();
  }

  const [_csrf, acknowledged] = [await root.token(), []];
  async function keepPosting(poster) {
    for (let n = 0; n < 30; n++) {
      const body = new URLSearchParams({ _csrf, body: `${poster}-${n}` });
      if (
        (await root.get('/threads/1/posts', { method: 'POST', body, follow: false })).status === 303
      )
        acknowledged.push(`${poster}-${n}`);
      if (poster === 'a' && n === 10) await nodes[0].stop('SIGKILL');
    }
  }
  await Promise.all(['a', 'b', 'c'].map(keepPosting));
  const posts = (
    await Promise.all(
      [1, 2, 3, 4, 5].map((page) => guest.get(`/threads/${thread.id}?page=${page}`)),
    )
  ).flatMap((page) => page.posts);
  expect(acknowledged.length).toBeGreaterThan(80);
  expect(acknowledged.filter((body) => posts.filter((each) => each === body).length !== 1)).toEqual(
    [],
  );
  expect(new Set(smtp.inbox.map(({ messageId }) => messageId)).size).toBe(smtp.inbox.length);
  expect(smtp.inbox).toHaveLength(7);
});
