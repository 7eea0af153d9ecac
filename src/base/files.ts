import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const MEGABYTE = 2 ** 20;

/** A file shipped with the program, found whatever the working directory is. */
export function packagePath(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

/** Also when the command is interrupted. */
export function removeAtExit(path: string): void {
  process.once('exit', () => rmSync(path, { recursive: true, force: true }));
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
}
