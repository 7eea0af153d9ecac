import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { buildBrowserScripts } from './browser-scripts.js';
import { dialects, schemaFor } from './schema.js';
import { buildStyles } from './styles.js';

function run(script: string, ...args: string[]): void {
  execFileSync(process.execPath, [`node_modules/${script}`, ...args], {
    stdio: ['ignore', 'inherit', 'inherit'],
    // Prisma would download its schema engine, which generating a client never runs.
    env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
  });
}

for (const dialect of dialects) {
  const schema = `prisma/.${dialect}.prisma`;
  writeFileSync(schema, schemaFor(dialect));
  try {
    run('prisma/build/index.js', 'generate', '--no-hints', '--schema', schema);
  } finally {
    rmSync(schema);
  }
}

rmSync('dist', { recursive: true, force: true });
run('typescript/bin/tsc', '--noCheck');
chmodSync('dist/cli.js', 0o755);
buildStyles();
await sharp('public/stoa.svg', { density: 1000 }).resize(512).toFile('dist/stoa.png');
buildBrowserScripts();
