import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { generate } from 'selfsigned';
import { expect, test } from 'vitest';
import { loadConfig } from '../../src/config/config.js';
import { VARIABLE_NAMES } from '../../src/config/variables.js';
import { serve, stoa } from '../support/command.js';
import { freshEnvironment, scratchFolder } from '../support/environment.js';
import { startForum } from '../support/forum.js';
import { PASSWORD, Visitor } from '../support/visitor.js';

test('the first start prints a link that sets the forum up, once', async () => {
  const { url, output, stop } = await serve(await freshEnvironment());
  const [link] = /\/setup\S+/.exec(output.stdout);
  const [owner, latecomer] = [new Visitor(url), new Visitor(url)];
  expect((await owner.get('/healthz')).status).toBe(200);
  expect((await owner.get('/')).text).toContain('has not been set up');
  expect((await owner.get('/setup?token=guess')).status).toBe(404);

  const fields = {
    forumName: 'Agora',
    email: 'o@example.org',
    displayName: 'Olga',
    password: PASSWORD,
  };
  const lateForm = await latecomer.get(link);
  const home = await owner.submit(link, 'Create the forum', fields);
  expect([home.texts('.brand'), home.offers('Start the first one.')]).toEqual([['Agora'], true]);
  expect(home.texts('.menu .tag')).toContain('Administrator');
  expect(
    (await lateForm.submit('Create the forum', { ...fields, email: 'p@example.org' })).status,
  ).toBe(404);
  expect(await stop()).toBe(0);
});

test('ADMIN_EMAIL and ADMIN_PASSWORD set it up unattended, and a login survives a restart', async () => {
  const env = await freshEnvironment({ ADMIN_EMAIL: 'Boss@example.org', ADMIN_PASSWORD: PASSWORD });
  const first = await serve(env);
  expect(first.output.stdout).not.toContain('/setup');
  const boss = new Visitor(first.url);
  await boss.logIn('boss@example.org');
  await first.stop();

  await serve({ ...env, ADMIN_PASSWORD: 'ignored once there is one' });
  expect(await boss.name()).toBe('Admin');
  const { db } = await startForum(env);
  expect((await db.password.findFirst()).hash).toMatch(/^\{bcrypt-sha256\}\$2b\$12\$/);
});

test('an address that is already registered becomes administrator only with its password', async () => {
  const { env, guest, stop } = await startForum();
  await guest.register('Boss');
  await stop();
  const admin = { ...env, ADMIN_EMAIL: 'boss@example.org' };
  const { stderr } = await stoa(['serve'], { ...admin, ADMIN_PASSWORD: 'not what they chose' });
  expect(stderr).toBe(
    'stoa: ADMIN_EMAIL or ADMIN_PASSWORD: This address already has an account.\n',
  );
  await serve({ ...admin, ADMIN_PASSWORD: PASSWORD });
  expect((await guest.get('/admin')).status).toBe(200);
});

test.each([
  ['PORT', { PORT: 'eighty' }],
  ['BASE_URL', { BASE_URL: 'example.org' }],
  ['BASE_URL', { BASE_URL: 'https://example.org/?forum' }],
  ['DATABASE_URL', { DATABASE_URL: 'mysql://localhost/forum' }],
  ['DATA_DIR', { DATA_DIR: join(import.meta.filename, 'data') }],
  ['SECRET', { SECRET: 'short' }],
  ['ADMIN_PASSWORD', { ADMIN_EMAIL: 'a@example.org' }],
  ['ADMIN_PASSWORD', { ADMIN_EMAIL: 'a@example.org', ADMIN_PASSWORD: 'short' }],
  ['TLS_CERT', { TLS_CERT: 'missing.pem', TLS_KEY: 'missing.pem' }],
  ['TRUST_PROXY', { TRUST_PROXY: 'true' }],
  ['LOG_LEVEL', { LOG_LEVEL: 'loud' }],
])('a bad %s stops the start with one line that names it', async (name, variables) => {
  const { code, stderr } = await stoa(['serve'], { ...(await freshEnvironment()), ...variables });
  expect(code).toBe(1);
  expect(stderr).toMatch(new RegExp(`^stoa: .*${name}.*\n$`));
});

test('a port that is in use is named', async () => {
  const { env } = await startForum();
  expect((await stoa(['serve'], env)).stderr).toMatch(/^stoa: .*PORT.*in use.*\n$/);
});

test('the default is port 8080 on loopback', () => {
  expect(loadConfig({ DATA_DIR: scratchFolder() })).toMatchObject({
    host: '127.0.0.1',
    port: 8080,
    origin: 'http://localhost:8080',
  });
});

test.each(['utf8', 'utf16le'])(
  '.env is read from the working directory, saved as %s with a mark',
  async (encoding) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, '.env'), '\uFEFFBASE_URL=http://example.org/talk\r\n', encoding);
    expect((await serve(await freshEnvironment(), folder)).output.stdout).toContain(
      'http://example.org/talk/',
    );
  },
);

test('.env may have blank lines of spaces and any line ends, but no legacy code page', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, '.env'), 'LOG_LEVEL=info\r  \rBASE_URL=http://example.org/talk\r');
  expect((await serve(await freshEnvironment(), folder)).output.stdout).toContain('/talk/');

  writeFileSync(join(folder, '.env'), 'OIDC_NAME=Café\n', 'latin1');
  await expect(serve(await freshEnvironment(), folder)).rejects.toThrow('must be saved as UTF-8');
});

test('.env.example and the manual list every variable', () => {
  const docs = ['configuration', 'single-sign-on', 'directory'].map((name) => `docs/${name}.md`);
  for (const files of [['.env.example'], docs]) {
    const text = files.map((file) => readFileSync(file, 'utf8')).join();
    expect(VARIABLE_NAMES.filter((name) => !text.includes(name))).toEqual([]);
  }
});

test('TLS_CERT and TLS_KEY serve HTTPS, with a secure cookie', async () => {
  const pair = await generate([{ name: 'commonName', value: 'localhost' }], {
    algorithm: 'sha256',
  });
  const files = {
    TLS_CERT: join(scratchFolder(), 'cert.pem'),
    TLS_KEY: join(scratchFolder(), 'key.pem'),
  };
  writeFileSync(files.TLS_CERT, pair.cert);
  writeFileSync(files.TLS_KEY, pair.private);
  const { env } = await startForum(files);
  const [response] = await once(
    get(`https://localhost:${env.PORT}/login`, { ca: pair.cert }),
    'response',
  );
  expect(response.resume().headers['set-cookie'][0]).toMatch(
    /^__Host-stoa.session=.*HttpOnly; Secure; SameSite=Lax/,
  );
});

test('stoa demo fills an empty forum, says how to log in, and leaves a used one alone', async () => {
  const { env, guest } = await startForum();
  const { stdout } = await stoa(['demo'], env);
  const home = await guest.logIn('zoe@example.org', /them: (\S+)/.exec(stdout)[1]);
  expect(await guest.name()).toBe('Zoë Marchetti');
  expect([home.titles.length, home.texts('.thread-row [data-icon]')]).toEqual([
    7,
    ['Pinned', 'Solved'],
  ]);
  expect(
    (await home.follow('What actually works against slugs?')).$('.post-body img'),
  ).toHaveLength(1);
  expect((await home.follow('What shall we do with the grant?')).text).toContain('5 voters');
  expect(await stoa(['demo'], env)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('already has members'),
  });
});
