import { get } from 'node:http';
import { resolve } from 'node:path';
import { cpuMilliseconds, serve, stoa } from './processes.js';
import { environment } from './setting.js';

const PARTS =
  /<(?:link rel="(?:stylesheet|icon|manifest)" href|(?:script|img)[^>]* src)="(\/[^"]+)"/g;

async function bytesOf(address: string, headers: object): Promise<number> {
  const answer = await new Promise<NodeJS.ReadableStream>((resolve) =>
    get(address, { headers: { ...headers, 'Accept-Encoding': 'gzip, br' } }, resolve),
  );
  let bytes = 0;
  for await (const chunk of answer) bytes += chunk.length;
  return bytes;
}

/** Fetches a page with every image, style and script that it names, as a browser with an empty cache does. */
export async function visit(
  url: string,
  path: string,
  headers = {},
): Promise<{ kilobytes: number }> {
  const html = await (await fetch(url + path, { headers })).text();
  const parts = new Set([...html.matchAll(PARTS)].map(([, address = '']) => address));
  const sizes = await Promise.all(
    [path, ...parts].map((address) => bytesOf(url + address, headers)),
  );
  return { kilobytes: sizes.reduce((sum, bytes) => sum + bytes) / 1000 };
}

/** CPU milliseconds for each of the first pages of a real site's list, none of which the server has shown before. */
export async function firstVisitCpu(dump: string, pages = 20): Promise<number> {
  const env = environment('real');
  await stoa(['import', 'stackexchange', resolve(dump)], env);
  const { url, pid, stop } = await serve(env);
  const before = cpuMilliseconds([pid]);
  for (let page = 2; page < pages + 2; page++) await visit(url, `/?page=${page}`);
  const cpu = (cpuMilliseconds([pid]) - before) / pages;
  await stop();
  return cpu;
}
