import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import bcrypt from 'bcrypt';
import { type Size, writeBoard } from './board.js';
import { PASSWORD } from './load.js';
import type { Environment } from './processes.js';

export const folder = mkdtempSync(join(tmpdir(), 'stoa-bench-'));
process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
process.once('SIGINT', () => process.exit(1));

console.log(`${cpus().length} cores of ${cpus()[0]?.model ?? ''}, Node ${process.version}\n`);

export function environment(name: string, more = {}): Environment {
  mkdirSync(join(folder, name));
  return { DATA_DIR: join(folder, name), ...more };
}

export function board(size: Size): string {
  const file = join(folder, `board-${size.posts}.db`);
  writeBoard(file, size, bcrypt.hashSync(PASSWORD, 4));
  return file;
}

export function row(...cells: (string | number)[]): void {
  const written = cells.map((cell) =>
    typeof cell === 'string'
      ? cell
      : cell.toLocaleString('en', { maximumSignificantDigits: cell < 10 ? 2 : 3 }),
  );
  console.log(`| ${written.join(' | ')} |`);
}

export function heading(...cells: string[]): void {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
}
