import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'selfsigned';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startPostgres } from '../../scripts/postgres.js';
import { allRows, withSource } from '../../src/importers/sql.js';
import { stoa } from '../support/command.js';
import { freshEnvironment, onPostgres, scratchFolder } from '../support/environment.js';
import { startForum } from '../support/forum.js';

async function authority(name) {
  const { cert, private: key } = await generate([{ name: 'commonName', value: name }], {
    algorithm: 'sha256',
    extensions: [{ name: 'basicConstraints', cA: true }],
  });
  const file = join(scratchFolder(), 'root.crt');
  writeFileSync(file, cert);
  return { cert, key, file };
}

/** A server that insists on TLS, with a private authority's certificate for one name or address. */
async function serverFor(altName) {
  const ca = await authority('Town CA');
  const { cert, private: key } = await generate([{ name: 'commonName', value: 'Database' }], {
    algorithm: 'sha256',
    ca,
    extensions: [{ name: 'subjectAltName', altNames: [altName] }],
  });
  const { url, stop } = await startPostgres({ tls: { cert, key } });
  onTestFinished(stop);
  return { url, root: `sslrootcert=${ca.file}` };
}

const run = (DATABASE_URL, ...args) => stoa(args, { DATABASE_URL, DATA_DIR: scratchFolder() });
const readSource = (url) => withSource(url, (source) => allRows(source, 'SELECT 1 AS one'));

async function expectToConnect(url) {
  expect.soft(await run(url, 'doctor'), url).toMatchObject({ code: 0, stderr: '' });
  expect.soft(await readSource(url).catch(String), url).toEqual([{ one: 1 }]);
}

async function expectAdvice(url, advice) {
  expect.soft((await run(url, 'doctor')).stderr, url).toMatch(advice);
  expect.soft(await readSource(url).catch(String), url).toMatch(advice);
}

describe.runIf(onPostgres)('on PostgreSQL with TLS', () => {
  test('a private authority is refused with what to add, and each addition works', async () => {
    const { url, root } = await serverFor({ type: 7, ip: '127.0.0.1' });
    const stranger = `sslrootcert=${(await authority('Other CA')).file}`;
    for (const query of [
      'sslmode=require',
      'sslmode=prefer',
      'sslmode=verify-ca',
      'sslrootcert=system',
      `sslmode=verify-ca&${stranger}`,
    ])
      await expectAdvice(`${url}?${query}`, /sslrootcert=.*sslmode=no-verify/);
    await expectAdvice(url, /sslmode=verify-full/);

    for (const query of [
      `sslmode=require&${root}`,
      `sslmode=verify-full&${root}`,
      'sslmode=no-verify',
      'sslmode=require&uselibpqcompat=true',
    ])
      await expectToConnect(`${url}?${query}`);
    const [file, trusted] = [
      join(scratchFolder(), 'forum.backup'),
      `${url}?sslmode=require&${root}`,
    ];
    await (await startForum({ DATABASE_URL: trusted })).member('Ann');
    expect(await run(trusted, 'backup', file)).toMatchObject({ code: 0 });
    expect(await run(trusted.replace('/postgres?', '/template1?'), 'restore', file)).toMatchObject({
      code: 0,
    });
  });

  test('a certificate for another host is accepted only by sslmode=verify-ca', async () => {
    const { url, root } = await serverFor({ type: 2, value: 'db.example.org' });
    for (const mode of ['require', 'verify-full'])
      await expectAdvice(`${url}?sslmode=${mode}&${root}`, /sslmode=verify-ca/);
    await expectToConnect(`${url}?sslmode=verify-ca&${root}`);
  });

  test('a server without TLS is refused with what to change', async () => {
    const { DATABASE_URL: url } = await freshEnvironment();
    await expectAdvice(`${url}?sslmode=prefer`, /sslmode=disable/);
    await expectToConnect(`${url}?sslmode=disable`);
  });
});
