import { execFile } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import type { Dialect } from '../src/config/urls.js';
import { buildBrowserScripts } from './browser-scripts.js';
import { buildPictures } from './pictures.js';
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
// In chunks, since loading hundreds of files was a seventh of a start. `npm run build` goes on to check the types.
buildSync({
  // The last two must lie where they do: one finds the package from its own place, and a test loads the other.
  entryPoints: [
    'src/cli.ts',
    'src/content/images/worker.ts',
    'src/importers/writer/render-worker.ts',
    'src/mail/incoming/reading-worker.ts',
    'src/base/files.ts',
    'src/base/workarounds.ts',
  ],
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  chunkNames: 'chunks/[name]-[hash]',
  outdir: 'dist',
  format: 'esm',
  target: 'node20.19',
});
chmodSync('dist/cli.js', 0o755);
buildStyles();
await buildPictures();
buildBrowserScripts();
