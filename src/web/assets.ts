import { readdirSync, readFileSync } from 'node:fs';
import { fingerprint } from '../base/digest.js';
import { packagePath } from '../base/files.js';

export interface Asset {
  type: string;
  content: Buffer;
  version: string;
}

function load(path: string, type: string): Asset {
  const content = readFileSync(packagePath(path));
  return { type, content, version: fingerprint(content) };
}

export const assets = new Map([
  ['stoa.css', load('dist/stoa.css', 'text/css')],
  ['stoa.svg', load('public/stoa.svg', 'image/svg+xml')],
  ...readdirSync(packagePath('dist/scripts')).map(
    (name) => [name, load(`dist/scripts/${name}`, 'text/javascript')] as const,
  ),
  ['nobody.svg', load('public/nobody.svg', 'image/svg+xml')],
]);

export function assetPath(name: string): string {
  return `/assets/${name}?v=${assets.get(name)?.version ?? ''}`;
}
