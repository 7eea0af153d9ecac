import { expect, test } from 'vitest';
import { serve, stoa } from '../support/command.js';
import { freshEnvironment } from '../support/environment.js';

/** A forum whose processes do not find the compiled files that match, or find them unfit. */
function without(pattern, how = 'missing') {
  const script = `import fs from 'node:fs';
    import Module from 'node:module';
    const { readdirSync } = fs, load = Module._extensions['.node'];
    fs.readdirSync = (path, ...rest) => ${pattern}.test(path) ? [] : readdirSync(path, ...rest);
    Module._extensions['.node'] = (module, file) => {
      if (!${pattern}.test(file)) return load(module, file);
      throw ${how === 'missing'}
        ? Object.assign(new Error('Cannot find module'), { code: 'MODULE_NOT_FOUND' })
        : new Error("The module '" + file + "' was compiled against a different Node.js version");
    };`;
  return freshEnvironment({
    NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(script)}`,
  });
}

test.each([
  ['better-sqlite3', 'missing'],
  ['better-sqlite3', 'unfit'],
  ['bcrypt', 'missing'],
])('when the native part of %s is %s, the start says what to run, and where', async (name, how) => {
  const { code, stderr } = await stoa(['serve'], await without(new RegExp(name), how));
  expect([code, stderr.split('\n').length]).toEqual([1, 2]);
  expect(stderr).toMatch(
    new RegExp(`^stoa: The native module of ${name} .* In /.*npm rebuild ${name}`),
  );
});

test('without that of sharp, the doctor says what to run', async () => {
  const { code, stdout } = await stoa(['doctor'], await without(/sharp/));
  expect([code, stdout]).toEqual([1, expect.stringMatching(/FAULT.*of sharp.*--include=optional/)]);
});

test('stoa health says whether the forum answers, also under a sub-path', async () => {
  const env = await freshEnvironment({ BASE_URL: 'https://example.org/talk', HOST: 'localhost' });
  expect(await stoa(['health'], env)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/does not answer/),
  });
  await serve(env);
  expect((await stoa(['health'], env)).code).toBe(0);
  expect((await stoa(['health'], { ...env, BASE_URL: 'https://example.org' })).stderr).toContain(
    '404',
  );
});
