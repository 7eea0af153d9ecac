import { execFile } from 'node:child_process';
import { chmodSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import sharp from 'sharp';
import type { Dialect } from '../src/config/urls.js';
import { buildBrowserScripts } from './browser-scripts.js';
import { dialects, schemaFor } from './schema.js';
import { buildStyles } from './styles.js';

async function generateClient(dialect: Dialect, at: number): Promise<void> {
  const schema = `prisma/.${dialect}.prisma`;
  const args = ['node_modules/prisma/build/index.js', 'generate', '--schema', schema];
  // The models are the same for both.
  if (at > 0) args.push('--generator', 'client');
  writeFileSync(schema, schemaFor(dialect));
  await promisify(execFile)(process.execPath, args, {
    // Prisma would download its schema engine, which generating a client never runs.
    env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
  }).finally(() => rmSync(schema));
}

await Promise.all(dialects.map(generateClient));

rmSync('dist', { recursive: true, force: true });
// File by file, as tsc would in ten times as long. `npm run build` goes on to check the types.
buildSync({
  entryPoints: readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((name) => /(?<!\.d)\.ts$/.test(name))
    .map((name) => `src/${name}`),
  outdir: 'dist',
  format: 'esm',
  target: 'node20.19',
});
chmodSync('dist/cli.js', 0o755);
buildStyles();
await sharp('public/stoa.svg', { density: 1000 }).resize(512).toFile('dist/stoa.png');
buildBrowserScripts();
