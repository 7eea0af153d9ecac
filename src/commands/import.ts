import { importStackExchange, type Options } from '../importers/stackexchange/import.js';
import { format } from '../message.js';
import type { Tally } from '../models/imports/writer.js';
import { progressBar } from './progress.js';
import { withForum } from './with-forum.js';

function report({ added, left, advice }: Tally): void {
  const counts = [
    format('{count} thread|{count} threads', { count: added.threads }),
    format('{count} post|{count} posts', { count: added.posts }),
    format('{count} member|{count} members', { count: added.members }),
  ];
  console.log(`Imported ${counts.join(', ')}.`);
  for (const [reason, number] of left)
    console.log(format('Left out {number}: {reason}.', { number, reason }));
  if (advice) console.log(advice);
}

export function stackExchange(dir: string, options: Options): Promise<void> {
  return withForum(async (forum) =>
    report(await importStackExchange(forum, dir, options, progressBar())),
  );
}
