import { fileURLToPath } from 'node:url';

/** A file shipped with the program, found whatever the working directory is. */
export function packagePath(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}
