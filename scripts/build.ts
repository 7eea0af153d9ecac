import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import sharp from 'sharp';
import { buildBrowserScripts } from './browser-scripts.js';
import { dialects, schemaFor } from './schema.js';
import { buildStyles } from './styles.js';

function generateClient(schema: string): void {
  const args = ['node_modules/prisma/build/index.js', 'generate', '--no-hints', '--schema', schema];
  execFileSync(process.execPath, args, {
    stdio: ['ignore', 'inherit', 'inherit'],
    // Prisma would download its schema engine, which generating a client never runs.
    env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
  });
}

for (const dialect of dialects) {
  const schema = `prisma/.${dialect}.prisma`;
  writeFileSync(schema, schemaFor(dialect));
  try {
    generateClient(schema);
  } finally {
    rmSync(schema);
  }
}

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
