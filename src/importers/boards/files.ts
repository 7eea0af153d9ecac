import { readFile, stat } from 'node:fs/promises';
import { isAbsolute, join, relative } from 'node:path';
import { MEGABYTE } from '../../base/files.js';
import type { SourceFile } from '../writer/files.js';
import type { Key } from '../writer/ledger.js';
import { attachmentKey } from '../writer/relinking.js';
import type { Board } from './software.js';

export const LARGEST_FILE = 100 * MEGABYTE;

/** The database names the file, and must not be able to name one outside the folder that was given. */
async function sizeWithin(root: string, path: string): Promise<number | undefined> {
  const within = relative(root, path);
  if (within.startsWith('..') || isAbsolute(within)) return undefined;
  const info = await stat(path).catch(() => undefined);
  return info?.isFile() ? info.size : undefined;
}

/** A board knows its folders by their paths on the old server, so each ending of such a path is tried under `root`. */
export function filesIn(root?: string): Board['file'] {
  return (folder, ...names) =>
    async () => {
      if (!root) return 'files, since --files was not given';
      const parts = folder.split(/[/\\]/).filter((part) => /[^.]/.test(part));
      for (let start = 0; start <= parts.length; start++)
        for (const name of names) {
          const path = join(root, ...parts.slice(start), name);
          const size = await sizeWithin(root, path);
          if (size !== undefined)
            return size > LARGEST_FILE ? 'files of more than 100 MB' : readFile(path);
        }
      return 'files that are not in the folder';
    };
}

export function attachment(
  file: Key,
  owner: Key,
  name: string,
  read: SourceFile['read'],
): SourceFile {
  return { key: attachmentKey(file, owner), aliases: [file], owner, name, read };
}

export function avatar({ key }: Board, userId: number, read: SourceFile['read']): SourceFile {
  return { key: key('avatar', userId), owner: key('user', userId), name: '', read };
}

export const ELSEWHERE: SourceFile['read'] = () => Promise.resolve('avatars on other sites');
