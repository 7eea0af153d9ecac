import { execFile } from 'node:child_process';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { Validator } from '@seriousme/openapi-schema-validator';
import openapiTS, { astToString } from 'openapi-typescript';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/environment.js';
import { startForum } from '../../support/forum.js';
import { checkedFetch } from '../../support/script.js';
import { PASSWORD } from '../../support/visitor.js';

const CLIENT = `
import createClient from 'openapi-fetch';
import type { paths } from './api.js';

export async function run(baseUrl: string, fetch: (request: Request) => Promise<Response>, password: string, id: number) {
  const guest = createClient<paths>({ baseUrl, fetch });
  const bearing = (token: string) => createClient<paths>({ baseUrl, fetch, headers: { Authorization: 'Bearer ' + token } });
  const login = (await guest.POST('/login', { body: { username: 'ann', password } })).data!;
  const api = bearing(login.accessToken);

  const bodies: string[] = [];
  let after: string | undefined;
  do {
    const { items, next } = (await api.GET('/threads/{id}/posts', { params: { path: { id }, query: { after } } })).data!;
    bodies.push(...items.map(({ body }) => body));
    after = next ? new URL(next).searchParams.get('after')! : undefined;
  } while (after);

  const post = (await api.POST('/threads/{id}/posts', { params: { path: { id } }, body: { body: 'Frist' } })).data!;
  const renewed = (await guest.POST('/refresh', { body: { refreshToken: login.refreshToken } })).data!;
  const edit = (body: string) => bearing(renewed.accessToken).PATCH('/posts/{id}', { params: { path: { id: post.id } }, body: { body } });
  // @ts-expect-error The types are real: a thread needs a title.
  const untitled = await api.POST('/threads', { body: { body: 'Text', categoryId: 1 } });
  return { bodies, html: (await edit('*First*')).data!.html, errors: untitled.error!.errors };
}`;

test('the document is valid OpenAPI 3.1, with the limits that requests are held to', async () => {
  const { json } = await (await (await startForum()).script()).get('/openapi.json');
  const validator = new Validator();
  expect(await validator.validate(json)).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');
  const schemaOf = (path, method) =>
    json.paths[path][method].requestBody.content['application/json'].schema;
  expect(schemaOf('/threads', 'post')).toMatchObject({
    required: ['title', 'categoryId'],
    properties: { title: { type: 'string', maxLength: 200 }, categoryId: { type: 'integer' } },
  });
  expect(schemaOf('/login/code', 'post').required).toEqual(['recipient']);
  expect(schemaOf('/categories', 'post').required).toEqual(['name']);
  expect(json.paths['/threads'].get.parameters.filter(({ required }) => required)).toEqual([]);
});

test('a generated, type-checked client logs in, pages through a thread, posts, refreshes and edits', async () => {
  const { url, member, fill } = await startForum();
  const ann = await member('Ann');
  const thread = await ann.startThread();
  await fill(thread, ann, 64);

  const folder = scratchFolder();
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  writeFileSync(
    join(folder, 'api.d.ts'),
    astToString(await openapiTS(new URL(`${url}/api/v1/openapi.json`))),
  );
  writeFileSync(join(folder, 'client.mts'), CLIENT);
  const tsc = [
    resolve('node_modules/typescript/bin/tsc'),
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    'client.mts',
  ];
  const { stdout } = await promisify(execFile)(process.execPath, tsc, { cwd: folder }).catch(
    (failure) => failure,
  );
  expect(stdout).toBe('');

  const { run } = await import(pathToFileURL(join(folder, 'client.mjs')).href);
  expect(await run(`${url}/api/v1`, checkedFetch, PASSWORD, thread.id)).toEqual({
    bodies: ['First post', ...Array.from({ length: 64 }, (_, n) => `Filler ${n + 1}`)],
    html: '<p><em>First</em></p>\n',
    errors: { title: 'Fill in this field.' },
  });
});
