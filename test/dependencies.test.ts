import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Prisma as PostgresqlPrisma } from '../src/db/generated/postgresql/client.js';
import { Prisma as SqlitePrisma } from '../src/db/generated/sqlite/client.js';

const lockFile = readFileSync('package-lock.json', 'utf8');
const { packages } = JSON.parse(lockFile);
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

// An installed package has no lock file, so a range would pair the generated client
// with whatever Prisma has released since.
test('Prisma’s packages are pinned to the version that generated the clients', () => {
  const version = SqlitePrisma.prismaVersion.client;
  expect(PostgresqlPrisma.prismaVersion.client).toBe(version);
  const pinned = {
    '@prisma/adapter-better-sqlite3': version,
    '@prisma/adapter-pg': version,
    '@prisma/client': version,
    '@prisma/driver-adapter-utils': version,
    '@prisma/generator-helper': version,
    '@prisma/schema-engine-wasm': packages['node_modules/@prisma/engines-version'].version,
    prisma: version,
  };
  for (const { dependencies, devDependencies } of [manifest, packages['']]) {
    const wanted = Object.entries({ ...dependencies, ...devDependencies });
    expect(Object.fromEntries(wanted.filter(([name]) => /^@?prisma\b/.test(name)))).toEqual(pinned);
  }
});

test('the lock file names no registry', () => {
  expect(lockFile).not.toMatch(/"resolved": "http/);
});
